using Earc.Engine;
using Earc.Engine.Planning;

namespace Earc.Ilp;

internal static class RelaxationBound
{
    /// <summary>The best bound on power that is proven before the context stops. It stops early on meeting the incumbent.</summary>
    public static double Of(PlanProblem problem, Solution incumbent, SolveContext context) => throw new NotImplementedException();
}
