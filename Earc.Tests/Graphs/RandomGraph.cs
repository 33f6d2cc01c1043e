using Earc.Kernels.Graphs;

namespace Earc.Tests.Graphs;

/// <summary>A seeded graph with parallel arcs, loops and many ties, and the plainest algorithms on it.</summary>
internal sealed class RandomGraph
{
    public RandomGraph(int seed, int maxNodes)
    {
        var random = new Random(seed);
        Nodes = random.Next(2, maxNodes + 1);
        int arcs = random.Next(Nodes, 4 * Nodes);
        Tail = [.. Enumerable.Range(0, arcs).Select(_ => random.Next(Nodes))];
        Head = [.. Tail.Select(_ => random.Next(Nodes))];
        Length = [.. Tail.Select(_ => random.Next(12) == 0 ? double.PositiveInfinity : random.Next(1, 4))];
        Delay = [.. Tail.Select(_ => (double)random.Next(5))];
    }

    public int Nodes { get; }

    public int[] Tail { get; }

    public int[] Head { get; }

    public double[] Length { get; }

    public double[] Delay { get; }

    public CsrGraph Outgoing => CsrGraph.Build(Nodes, Tail, Head);

    public CsrGraph Incoming => CsrGraph.Build(Nodes, Head, Tail);

    public double[] BellmanFord(int root)
    {
        double[] distance = [.. Enumerable.Range(0, Nodes).Select(node => node == root ? 0 : double.PositiveInfinity)];
        for (int step = 0; step < Nodes * Tail.Length; step++)
        {
            int arc = step % Tail.Length;
            distance[Head[arc]] = Math.Min(distance[Head[arc]], distance[Tail[arc]] + Length[arc]);
        }

        return distance;
    }

    public IEnumerable<int[]> SimplePaths(int from, int to, int[] path) => from == to
        ? [path]
        : Enumerable.Range(0, Tail.Length)
            .Where(arc => Tail[arc] == from && Head[arc] != from && !path.Any(earlier => Tail[earlier] == Head[arc]))
            .SelectMany(arc => SimplePaths(Head[arc], to, [.. path, arc]));
}
