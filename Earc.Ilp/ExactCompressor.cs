using Earc.Engine;
using Earc.Engine.Tables;

namespace Earc.Ilp;

internal sealed class ExactCompressor(ICompressor warmStart, Formulation formulation, string? modelPath) : ICompressor
{
    public Compression Compress(Table table, SolveContext context) => throw new NotImplementedException($"{warmStart}{formulation}{modelPath}");
}
