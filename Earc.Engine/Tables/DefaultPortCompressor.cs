namespace Earc.Engine.Tables;

internal sealed class DefaultPortCompressor : ICompressor
{
    public Compression Compress(Table table, SolveContext context) => throw new NotImplementedException();
}
