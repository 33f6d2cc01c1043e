using Earc.Engine.Planning;
using Earc.Engine.Tables;

namespace Earc.Engine.Routing;

internal sealed class ClassicPlanner(ICompressor? compressor) : IPlanner
{
    /// <summary>The load on each arc under classic routing, or null when a demand does not fit.</summary>
    public static double[]? Loads(PlanProblem problem, SolveContext context) => throw new NotImplementedException();

    public PlanOutcome Solve(PlanProblem problem, SolveContext context) => throw new NotImplementedException(compressor?.ToString());
}
