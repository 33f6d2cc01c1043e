using Earc.Kernels.Graphs;

namespace Earc.Engine.Planning;

/// <summary>Distances to each destination, rounded down, worked out when first asked for and kept until forgotten.</summary>
/// <param name="incoming">The reverse graph.</param>
/// <param name="lengths">The length of each arc.</param>
internal sealed class DistanceTable(CsrGraph incoming, double[] lengths)
{
    private readonly Dijkstra dijkstra = new(incoming.NodeCount);
    private readonly float[]?[] rows = new float[incoming.NodeCount][];
    private readonly bool[] isKnown = new bool[incoming.NodeCount];

    /// <summary>How many rows have been worked out, for budgets of work.</summary>
    public long Explorations { get; private set; }

    public static DistanceTable OfHops(CsrGraph incoming, int arcCount) => new(incoming, [.. Enumerable.Repeat(1.0, arcCount)]);

    public ReadOnlySpan<float> To(int destination) => isKnown[destination] ? rows[destination] : Explore(destination);

    public void ForgetAll() => isKnown.AsSpan().Clear();

    private float[] Explore(int destination)
    {
        float[] row = rows[destination] ??= new float[rows.Length];
        dijkstra.Explore(incoming, destination, new FixedWeights(lengths));
        for (int node = 0; node < row.Length; node++)
        {
            row[node] = (float)(dijkstra.Distance[node] * (1 - 1e-6));
        }

        isKnown[destination] = true;
        Explorations++;
        return row;
    }
}
