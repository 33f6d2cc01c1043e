using Earc.Engine.Planning;
using Earc.Kernels.Graphs;

namespace Earc.Ilp.Cuts;

/// <summary>The rows that a set of routers gives: the awake arcs that leave it must carry the traffic that leaves it.</summary>
internal sealed class CutSets
{
    // Sums differ in their last bits with the order of adding, and that must never cost an arc.
    private const double SumMargin = 1 - 1e-11;

    // HiGHS drops tiny coefficients, which would make the row stricter. Raising them only relaxes it.
    private const double LeastWeight = 1e-4;

    private readonly PlanProblem problem;
    private readonly bool?[] isBridge;

    public CutSets(PlanProblem problem)
    {
        this.problem = problem;
        int[] sources = [.. problem.Demands.Select(demand => demand.Source)], destinations = [.. problem.Demands.Select(demand => demand.Destination)];
        DemandsFrom = CsrGraph.Build(problem.NodeCount, sources, destinations);
        DemandsTo = CsrGraph.Build(problem.NodeCount, destinations, sources);
        isBridge = new bool?[problem.ArcCount];
    }

    /// <summary>The demands as a graph: an edge's arc is the index of its demand.</summary>
    public CsrGraph DemandsFrom { get; }

    public CsrGraph DemandsTo { get; }

    /// <summary>The nodes that a root reaches over the edges that pass a test.</summary>
    public static bool[] Reached(CsrGraph graph, int root, Predicate<int> isUsable, int enough = -1)
    {
        bool[] reached = new bool[graph.NodeCount];
        var queue = new Queue<int>([root]);
        reached[root] = true;
        while (queue.TryDequeue(out int node) && node != enough)
        {
            foreach (Edge edge in graph[node])
            {
                if (!reached[edge.Node] && isUsable(edge.Arc))
                {
                    reached[edge.Node] = true;
                    queue.Enqueue(edge.Node);
                }
            }
        }

        return reached;
    }

    public int[] Leaving(bool[] inside) => [.. Enumerable.Range(0, problem.ArcCount).Where(arc => inside[problem.Tail[arc]] && !inside[problem.Head[arc]])];

    public IEnumerable<ArcRow> RowsOf(bool[] inside) => VolumeLeaving(inside) is { } volume ? RowsOf(Leaving(inside), volume) : [];

    /// <summary>The rows for the arcs out of each router, and for those into it.</summary>
    public IEnumerable<ArcRow> RowsOfRouters() =>
        from side in new[] { (Arcs: problem.Outgoing, Demands: DemandsFrom), (Arcs: problem.Incoming, Demands: DemandsTo) }
        from node in Enumerable.Range(0, problem.NodeCount)
        where !side.Demands[node].IsEmpty
        from row in RowsOf([.. side.Arcs[node].ToArray().Select(edge => edge.Arc)], side.Demands[node].ToArray().Sum(edge => problem.Demands[edge.Arc].Volume))
        select row;

    /// <summary>
    /// Where links sleep whole: it takes a link to join two of the parts that some arcs leave, and the ends of every demand must be joined.
    /// Cut rows alone would let half a ring stand in for a tree.
    /// </summary>
    public ArcRow RowToJoin(Predicate<int> isJoined)
    {
        int[] parent = [.. Enumerable.Range(0, problem.NodeCount)];
        foreach (int arc in Enumerable.Range(0, problem.ArcCount).Where(arc => isJoined(arc)))
        {
            Join(problem.Tail[arc], problem.Head[arc]);
        }

        int[] links = [.. Enumerable.Range(0, problem.ArcCount).Where(arc => problem.SleepsWith[arc] < arc && Root(problem.Tail[arc]) != Root(problem.Head[arc]))];
        return new ArcRow("joined", links, problem.Demands.Count(demand => Join(demand.Source, demand.Destination)));

        int Root(int node) => parent[node] == node ? node : parent[node] = Root(parent[node]);

        bool Join(int a, int b)
        {
            (a, b) = (Root(a), Root(b));
            parent[a] = b;
            return a != b;
        }
    }

    private IEnumerable<ArcRow> RowsOf(int[] arcs, double volume)
    {
        volume *= SumMargin;
        int fewest = 1;
        double room = 0;
        foreach (double limit in arcs.Select(arc => problem.LoadLimit[arc]).OrderDescending())
        {
            fewest += (room += limit) < volume ? 1 : 0;
        }

        // A lone awake arc will do only if the whole network, too, can lose the demand with that link.
        if (problem.SurvivesLinkFailure && fewest == 1)
        {
            yield return new ArcRow("spare", arcs, 2, arcs.Any(IsBridge) ? [.. arcs.Select(arc => IsBridge(arc) ? 2.0 : 1)] : null);
        }
        else
        {
            yield return new ArcRow("cut", arcs, fewest);
        }

        // Counting arcs says it all unless they differ in what they can take.
        if (arcs.DistinctBy(arc => Math.Min(problem.LoadLimit[arc], volume)).Count() > 1)
        {
            yield return new ArcRow("room", arcs, 1, [.. arcs.Select(arc => Math.Clamp(problem.LoadLimit[arc] / volume, LeastWeight, 1))]);
        }
    }

    /// <summary>Null when no demand leaves. One of zero volume still needs an arc.</summary>
    private double? VolumeLeaving(bool[] inside)
    {
        double? volume = null;
        for (int node = 0; node < inside.Length; node++)
        {
            foreach (Edge edge in inside[node] ? DemandsFrom[node] : [])
            {
                volume = inside[edge.Node] ? volume : volume.GetValueOrDefault() + problem.Demands[edge.Arc].Volume;
            }
        }

        return volume;
    }

    /// <summary>Whether the failure of an arc's link parts any two routers of the whole network.</summary>
    private bool IsBridge(int arc) => isBridge[arc] ??= !HasDetour(arc) || (problem.Opposite[arc] >= 0 && !HasDetour(problem.Opposite[arc]));

    private bool HasDetour(int arc) => Reached(problem.Outgoing, problem.Tail[arc], other => other != arc, problem.Head[arc])[problem.Head[arc]];
}
