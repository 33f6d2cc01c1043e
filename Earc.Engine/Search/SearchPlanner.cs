using Earc.Engine.Planning;
using Earc.Engine.Tables;

namespace Earc.Engine.Search;

internal sealed class SearchPlanner(ICompressor? compressor) : IPlanner
{
    public PlanOutcome Solve(PlanProblem problem, SolveContext context) => throw new NotImplementedException(compressor?.ToString());
}
