using System.Runtime.CompilerServices;
using Earc.Kernels.Graphs;

namespace Earc.Engine.Planning;

/// <summary>Finds one demand's shortest path over the awake arcs, within its hop and delay limits.</summary>
internal sealed class PathFinder
{
    private readonly PlanProblem problem;
    private readonly CsrGraph outgoing;
    private readonly CsrGraph incoming;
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
        incoming = new CsrGraph(problem.NodeCount, problem.ArcCount);
        dijkstra = new Dijkstra(problem.NodeCount);
        guides = new DistanceTable(incoming, floor);
        hops = DistanceTable.OfHops(incoming, problem.ArcCount);
        delays = new DistanceTable(incoming, problem.Delay);
        detours = new int[problem.NodeCount];
    }

    /// <summary>How many nodes all queries have expanded.</summary>
    public long Work => expansions + ((guides.Explorations + hops.Explorations + delays.Explorations) * problem.NodeCount);

    /// <summary>Changes the arcs that may be used.</summary>
    public void Use(ReadOnlySpan<bool> awake)
    {
        outgoing.Fill(problem.Outgoing, awake);
        incoming.Fill(problem.Incoming, awake);
        hops.ForgetAll();
        delays.ForgetAll();
        ForgetGuides();
    }

    /// <summary>Must follow any lowering of the floor.</summary>
    public void ForgetGuides()
    {
        guides.ForgetAll();
        detours.AsSpan().Clear();
    }

    /// <summary>The path's arcs, valid until the next query, or nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Find<TWeights>(in Demand demand, TWeights weights)
        where TWeights : struct, IArcWeights, allows ref struct
    {
        ReadOnlySpan<int> path = FindUnlimited(demand, weights);
        return !problem.HasPathLimits || path.IsEmpty || problem.KeepsPathLimits(demand, path) ? path : FindLimited(demand, weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> FindUnlimited<TWeights>(in Demand demand, TWeights weights)
        where TWeights : struct, IArcWeights, allows ref struct
    {
        int target = demand.Destination;
        ReadOnlySpan<int> path = dijkstra.FindPath(outgoing, demand.Source, target, weights, guides.To(target));
        expansions += dijkstra.Expanded;

        // A guide goes stale as the floor rises. Renew it once it has wasted about what renewing costs.
        if ((detours[target] += dijkstra.Expanded - path.Length) > detours.Length)
        {
            detours[target] = 0;
            guides.Forget(target);
        }

        return path;
    }

    private ReadOnlySpan<int> FindLimited<TWeights>(in Demand demand, TWeights weights)
        where TWeights : struct, IArcWeights, allows ref struct
    {
        int target = demand.Destination;
        var budget = new PathBudget(problem.HopLimit(demand), problem.MaxDelay, problem.Delay, hops.To(target), delays.To(target));
        limited ??= new LimitedPathSearch(problem.NodeCount);
        ReadOnlySpan<int> path = limited.FindPath(outgoing, demand.Source, target, weights, guides.To(target), budget);
        expansions += 2 * limited.Labels;
        return path;
    }
}
