using Earc.Engine.Planning;
using Earc.Engine.Routing;
using Earc.Engine.Tables;

namespace Earc.Engine.Search;

internal sealed class SearchPlanner(ICompressor? compressor) : IPlanner
{
    public PlanOutcome Solve(PlanProblem problem, SolveContext context) =>
        new HeuristicPlanner(compressor is SearchCompressor ? new DirectionCompressor() : compressor).Solve(problem, context);
}
