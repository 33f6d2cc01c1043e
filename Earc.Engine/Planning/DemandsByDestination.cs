namespace Earc.Engine.Planning;

/// <summary>The demands grouped by where they end. Work that goes one destination at a time then stays in the cache.</summary>
internal sealed class DemandsByDestination
{
    private readonly Demand[] demands;
    private readonly int[] indices;
    private readonly int[] start;

    public DemandsByDestination(int nodeCount, Demand[] all)
    {
        (demands, indices, start) = (new Demand[all.Length], new int[all.Length], new int[nodeCount + 1]);
        foreach (Demand demand in all)
        {
            start[demand.Destination]++;
        }

        for (int node = 1; node <= nodeCount; node++)
        {
            start[node] += start[node - 1];
        }

        for (int index = all.Length - 1; index >= 0; index--)
        {
            int position = --start[all[index].Destination];
            (demands[position], indices[position]) = (all[index], index);
        }

        Destinations = [.. Enumerable.Range(0, nodeCount).Where(node => start[node] < start[node + 1])];
    }

    /// <summary>The nodes that receive traffic.</summary>
    public int[] Destinations { get; }

    public ReadOnlySpan<Demand> this[int destination] => demands.AsSpan(start[destination]..start[destination + 1]);

    /// <summary>Where the same demands stand in the problem's own list.</summary>
    public ReadOnlySpan<int> IndicesOf(int destination) => indices.AsSpan(start[destination]..start[destination + 1]);
}
