using System.Runtime.InteropServices;

namespace Earc.Engine.Planning;

/// <summary>Turns a solution into a plan, with every figure read from its tables and none taken on trust from the solver.</summary>
internal static class PlanAssembler
{
    public static Plan Assemble(PlanProblem problem, Solution solution, double lowerBound, double solveMs)
    {
        var forwarder = new Forwarder(problem.Network, solution.Tables);
        var fewestHops = DistanceTable.OfHops(problem.Incoming, problem.ArcCount);
        double[] loads = new double[problem.ArcCount];
        int[] buffer = new int[problem.NodeCount];
        (int maxHops, double maxDelay, double maxStretch) = (0, 0, 1);
        foreach (Demand demand in problem.Demands)
        {
            Span<int> path = forwarder.Path(demand.Source, demand.Destination, buffer);
            double delay = 0;
            foreach (int arc in path)
            {
                loads[arc] += demand.Volume;
                delay += problem.Delay[arc];
            }

            maxHops = Math.Max(maxHops, path.Length);
            maxDelay = Math.Max(maxDelay, delay);
            maxStretch = Math.Max(maxStretch, path.Length / Math.Ceiling(fewestHops.To(demand.Destination)[demand.Source]));
        }

        int active = solution.Awake.Count(awake => awake);
        double power = problem.Power(solution.Awake, loads);

        // A bound above the power is a fault, and is left as it is for the verifier to refuse.
        bool isOptimal = PlanProblem.Meets(power, lowerBound);
        var summary = new PlanSummary
        {
            Status = isOptimal ? SolveStatus.Optimal : SolveStatus.Feasible,
            ActiveArcs = active,
            SavingsPercent = problem.ArcCount == 0 ? 0 : 100.0 * (problem.ArcCount - active) / problem.ArcCount,
            Power = power,
            LowerBound = isOptimal && lowerBound <= power * (1 + 1e-6) ? power : lowerBound,
            MaxRules = solution.Tables.Select(table => table.Length).DefaultIfEmpty().Max(),
            MaxUtilization = loads.Select((load, arc) => load / problem.Capacity[arc]).DefaultIfEmpty().Max(),
            MaxHops = maxHops,
            MaxDelayMs = maxDelay,
            MaxStretch = maxStretch,
            SolveMs = solveMs,
        };
        PlanOptions options = problem.Options with { Compression = problem.Options.EffectiveCompression, Previous = null };
        return new Plan(problem.Network, options, [.. solution.Awake], [.. loads], [.. solution.Tables.Select(ImmutableCollectionsMarshal.AsImmutableArray)], summary);
    }
}
