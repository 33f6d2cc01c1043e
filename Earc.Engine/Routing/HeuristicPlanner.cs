using Earc.Engine.Planning;
using Earc.Engine.Tables;

namespace Earc.Engine.Routing;

internal sealed class HeuristicPlanner(ICompressor? compressor) : IPlanner
{
    public PlanOutcome Solve(PlanProblem problem, SolveContext context) => throw new NotImplementedException(compressor?.ToString());
}
