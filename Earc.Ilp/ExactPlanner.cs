using Earc.Engine;
using Earc.Engine.Planning;
using Earc.Engine.Tables;

namespace Earc.Ilp;

internal sealed class ExactPlanner(IPlanner warmStart, ICompressor? compressor) : IPlanner
{
    public PlanOutcome Solve(PlanProblem problem, SolveContext context) => throw new NotImplementedException($"{warmStart}{compressor}");
}
