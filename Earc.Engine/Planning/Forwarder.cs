namespace Earc.Engine.Planning;

/// <summary>Reads paths out of tables that are known to deliver their demands. Safe to share between threads.</summary>
internal sealed class Forwarder
{
    private readonly int[] head;
    private readonly WildcardIndex wildcards;
    private readonly Dictionary<int, (int Rank, int Arc)>?[] exact;

    public Forwarder(Network network, IEnumerable<IEnumerable<Rule>> tables)
    {
        int n = network.Nodes.Length;
        head = [.. network.Arcs.Select(arc => arc.To)];
        wildcards = new WildcardIndex(n);
        exact = new Dictionary<int, (int, int)>?[n];
        foreach ((int node, IEnumerable<Rule> table) in tables.Index())
        {
            wildcards.Add(node, [.. table]);
            foreach ((int rank, Rule rule) in table.Index())
            {
                if (rule.Source != Rule.Any && rule.Destination != Rule.Any)
                {
                    (exact[node] ??= []).TryAdd((rule.Source * n) + rule.Destination, (rank, rule.Port));
                }
            }
        }
    }

    public Forwarder(Plan plan)
        : this(plan.Network, plan.Tables.Select(table => table.AsEnumerable()))
    {
    }

    /// <summary>Writes the arcs from a source to a destination into a buffer with a place for every node, and returns them.</summary>
    public Span<int> Path(int source, int destination, Span<int> buffer)
    {
        WildcardIndex.Pair matching = wildcards.For(source, destination);
        int hops = 0;
        int pair = (source * exact.Length) + destination;
        for (int node = source; node != destination; hops++)
        {
            (int rank, int arc) = matching.FirstMatch(node);
            if (exact[node] is { } rules && rules.TryGetValue(pair, out (int Rank, int Arc) rule) && (uint)rule.Rank < (uint)rank)
            {
                arc = rule.Arc;
            }

            if (arc < 0 || hops == exact.Length)
            {
                throw new InvalidOperationException($"the tables do not deliver the demand from node {source} to node {destination}");
            }

            buffer[hops] = arc;
            node = head[arc];
        }

        return buffer[..hops];
    }

    public double[] Loads(ReadOnlySpan<Demand> demands)
    {
        double[] loads = new double[head.Length];
        int[] buffer = new int[exact.Length];
        foreach (Demand demand in demands)
        {
            foreach (int arc in Path(demand.Source, demand.Destination, buffer))
            {
                loads[arc] += demand.Volume;
            }
        }

        return loads;
    }
}
