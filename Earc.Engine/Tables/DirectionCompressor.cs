namespace Earc.Engine.Tables;

internal sealed class DirectionCompressor : ICompressor
{
    public Compression Compress(Table table, SolveContext context) => throw new NotImplementedException();
}
