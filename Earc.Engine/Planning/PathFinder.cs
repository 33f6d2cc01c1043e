using Earc.Kernels.Graphs;

namespace Earc.Engine.Planning;

/// <summary>Finds one demand's shortest path over the awake arcs, within its hop and delay limits.</summary>
internal sealed class PathFinder
{
    private readonly PlanProblem problem;
    private readonly CsrGraph outgoing;
    private readonly Dijkstra dijkstra;
    private readonly DistanceTable guides;
    private readonly DistanceTable hops;
    private readonly DistanceTable delays;
    private readonly int[] detours;
    private LimitedPathSearch? limited;
    private long expansions;

    /// <param name="problem">The network and its limits.</param>
    /// <param name="floor">Lengths that no query's weights are below. The caller may raise them at any time.</param>
    public PathFinder(PlanProblem problem, double[] floor)
    {
        this.problem = problem;
        outgoing = new CsrGraph(problem.NodeCount, problem.ArcCount);
        Incoming = new CsrGraph(problem.NodeCount, problem.ArcCount);
        dijkstra = new Dijkstra(problem.NodeCount);
        guides = new DistanceTable(Incoming, floor);
        hops = DistanceTable.OfHops(Incoming, problem.ArcCount);
        delays = new DistanceTable(Incoming, problem.Delay);
        detours = new int[problem.NodeCount];
    }

    /// <summary>The awake arcs, reversed.</summary>
    public CsrGraph Incoming { get; }

    /// <summary>How many nodes all queries have expanded.</summary>
    public long Work => expansions + ((guides.Explorations + hops.Explorations + delays.Explorations) * problem.NodeCount);

    /// <summary>Changes the arcs that may be used. Call it too after lowering the floor.</summary>
    public void Use(ReadOnlySpan<bool> awake)
    {
        outgoing.Fill(problem.Outgoing, awake);
        Incoming.Fill(problem.Incoming, awake);
        guides.ForgetAll();
        hops.ForgetAll();
        delays.ForgetAll();
        detours.AsSpan().Clear();
    }

    /// <summary>The path's arcs, valid until the next query, or nothing.</summary>
    public ReadOnlySpan<int> Find<TWeights>(in Demand demand, TWeights weights)
        where TWeights : struct, IArcWeights, allows ref struct
    {
        ReadOnlySpan<int> path = FindUnlimited(demand, weights);
        if (!problem.HasPathLimits || path.IsEmpty || problem.KeepsPathLimits(demand, path))
        {
            return path;
        }

        int target = demand.Destination;
        var budget = new PathBudget(problem.HopLimit(demand), problem.MaxDelay, problem.Delay, hops.To(target), delays.To(target));
        limited ??= new LimitedPathSearch(problem.NodeCount);
        path = limited.FindPath(outgoing, demand.Source, target, weights, guides.To(target), budget);
        expansions += 2 * limited.Labels;
        return path;
    }

    public ReadOnlySpan<int> FindUnlimited<TWeights>(in Demand demand, TWeights weights)
        where TWeights : struct, IArcWeights, allows ref struct
    {
        int target = demand.Destination;
        ReadOnlySpan<int> path = dijkstra.FindPath(outgoing, demand.Source, target, weights, guides.To(target));
        expansions += dijkstra.Expanded;

        // A guide goes stale as the floor rises. Renew it once it has wasted about what renewing costs.
        if ((detours[target] += dijkstra.Expanded - path.Length) > 2 * problem.NodeCount)
        {
            detours[target] = 0;
            guides.Forget(target);
        }

        return path;
    }
}
