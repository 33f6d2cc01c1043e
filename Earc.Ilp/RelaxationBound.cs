using Earc.Engine;
using Earc.Engine.Planning;
using Earc.Ilp.Cuts;
using Earc.Ilp.Plans;

namespace Earc.Ilp;

/// <summary>A lower bound for any plan, from ever stronger relaxations. A network too large for one keeps the bound of the one before.</summary>
internal static class RelaxationBound
{
    /// <summary>The best bound on power that is proven before the context stops. It stops early on meeting the incumbent.</summary>
    public static double Of(PlanProblem problem, Solution incumbent, SolveContext context)
    {
        ExactSolvers.RequireHighs();
        var gap = new PowerGap(problem, incumbent, context);
        if (gap.IsClosed || context.ShouldStop)
        {
            return gap.Bound;
        }

        var relaxation = new Relaxation(problem, gap, new CutPool(problem, context), context);
        relaxation.SolveLinear();
        if (relaxation.Solve(withFlows: false) is not null && relaxation.FlowsFit)
        {
            relaxation.Solve(withFlows: true);
        }

        return gap.Bound;
    }
}
