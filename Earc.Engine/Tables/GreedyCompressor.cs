namespace Earc.Engine.Tables;

internal sealed class GreedyCompressor : ICompressor
{
    public Compression Compress(Table table, SolveContext context) => throw new NotImplementedException();
}
