using Earc.Kernels.Graphs;

namespace Earc.Engine.Planning;

/// <summary>Quick proofs that no plan exists. They run before any planner, which may then take every demand to have a path.</summary>
internal static class Infeasibility
{
    public static Obstacle? Prove(PlanProblem problem) => Unreachable(problem) ?? TooFar(problem) ?? TooLarge(problem) ?? TooManyRules(problem);

    private static Obstacle? Unreachable(PlanProblem problem) => FirstCut(problem, problem.AllAwake(), FailureCause.Connectivity, _ => true);

    private static Obstacle? TooFar(PlanProblem problem)
    {
        if (!problem.HasPathLimits)
        {
            return null;
        }

        var hops = DistanceTable.OfHops(problem.Incoming, problem.ArcCount);
        var delays = new DistanceTable(problem.Incoming, problem.Delay);
        return First(problem, FailureCause.PathLimit, demand =>
            hops.To(demand.Destination)[demand.Source] > problem.HopLimit(demand) || delays.To(demand.Destination)[demand.Source] > problem.MaxDelay);
    }

    // Either the traffic of one router is more than its arcs carry, or the largest demand has no path that is wide enough.
    private static Obstacle? TooLarge(PlanProblem problem)
    {
        double[] spareOut = new double[problem.NodeCount], spareIn = new double[problem.NodeCount];
        for (int arc = 0; arc < problem.ArcCount; arc++)
        {
            spareOut[problem.Tail[arc]] += problem.LoadLimit[arc];
            spareIn[problem.Head[arc]] += problem.LoadLimit[arc];
        }

        double largest = problem.Demands.Select(demand => demand.Volume).DefaultIfEmpty().Max();
        return FirstCut(problem, [.. problem.LoadLimit.Select(limit => limit >= largest)], FailureCause.Capacity, demand => demand.Volume == largest)
            ?? First(problem, FailureCause.Capacity, demand => (spareOut[demand.Source] -= demand.Volume) < 0 | (spareIn[demand.Destination] -= demand.Volume) < 0);
    }

    // A router needs a rule for its own traffic, and without wildcards one for each demand.
    private static Obstacle? TooManyRules(PlanProblem problem)
    {
        int[] own = new int[problem.NodeCount];
        return First(problem, FailureCause.Tables, demand => (problem.Wildcards == Wildcards.None ? ++own[demand.Source] : 1) > problem.RuleLimit[demand.Source])
            ?? FirstCut(problem, [.. problem.Tail.Select(node => problem.RuleLimit[node] > 0)], FailureCause.Tables, _ => true)
            ?? (problem.Wildcards == Wildcards.None ? TooManyHops(problem) : null);
    }

    // Without wildcards every hop takes a rule somewhere.
    private static Obstacle? TooManyHops(PlanProblem problem)
    {
        var hops = DistanceTable.OfHops(problem.Incoming, problem.ArcCount);
        double spare = problem.RuleLimit.Sum(limit => (double)limit);
        return First(problem, FailureCause.Tables, demand => (spare -= hops.To(demand.Destination)[demand.Source]) < 0);
    }

    private static Obstacle? FirstCut(PlanProblem problem, bool[] usable, FailureCause cause, Predicate<Demand> applies)
    {
        var reach = new Reachability(problem.NodeCount);
        reach.Compute(problem.Outgoing, usable);
        return First(problem, cause, demand => applies(demand) && !reach.Connects(demand.Source, demand.Destination));
    }

    private static Obstacle? First(PlanProblem problem, FailureCause cause, Predicate<Demand> fails) =>
        Array.FindIndex(problem.Demands, fails) is >= 0 and int demand ? new Obstacle(cause, demand, IsProof: true) : null;
}
