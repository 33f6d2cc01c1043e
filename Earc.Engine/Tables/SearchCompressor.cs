namespace Earc.Engine.Tables;

internal sealed class SearchCompressor : ICompressor
{
    public Compression Compress(Table table, SolveContext context) => throw new NotImplementedException();
}
