namespace Earc.Kernels.Graphs;

/// <summary>The set of nodes that each node reaches, as bits, from one pass of Tarjan's algorithm.</summary>
internal sealed class Reachability(int nodeCount)
{
    private const int Closed = int.MaxValue;

    private readonly ulong[] rows = new ulong[nodeCount * WordsFor(nodeCount)];
    private readonly int[] component = new int[nodeCount];
    private readonly int[] low = new int[nodeCount];
    private readonly int[] open = new int[nodeCount];
    private readonly (int Node, int Edge, int Number)[] calls = new (int, int, int)[nodeCount];
    private readonly int words = WordsFor(nodeCount);

    /// <summary>The nodes that a node reaches, itself among them.</summary>
    public ReadOnlySpan<ulong> this[int node] => Row(component[node]);

    public static int WordsFor(int nodeCount) => (nodeCount + 63) / 64;

    public bool Connects(int from, int to) => ((this[from][to >> 6] >> to) & 1) != 0;

    public void Compute(CsrGraph graph, ReadOnlySpan<bool> usable)
    {
        low.AsSpan().Clear();
        int numbered = 0, opened = 0, components = 0;
        for (int root = 0; root < low.Length; root++)
        {
            int depth = -1;
            for (int entering = low[root] == 0 ? root : -1; entering >= 0 || depth >= 0;)
            {
                if (entering >= 0)
                {
                    calls[++depth] = (entering, 0, low[entering] = ++numbered);
                    open[opened++] = entering;
                    entering = -1;
                }

                ref (int Node, int Edge, int Number) call = ref calls[depth];
                ReadOnlySpan<Edge> edges = graph[call.Node];

                // An edge that is descended is met again on the way back, and then passes its low number up.
                for (; call.Edge < edges.Length; call.Edge++)
                {
                    (int arc, int next) = edges[call.Edge];
                    if (usable[arc] && low[next] == 0)
                    {
                        entering = next;
                        break;
                    }

                    low[call.Node] = Math.Min(low[call.Node], usable[arc] ? low[next] : Closed);
                }

                if (entering < 0)
                {
                    depth--;
                    if (low[call.Node] == call.Number)
                    {
                        int first = open.AsSpan(0, opened).LastIndexOf(call.Node);
                        Close(graph, usable, open.AsSpan(first..opened), components++);
                        opened = first;
                    }
                }
            }
        }
    }

    // Components close in reverse topological order, so the rows that this one needs are complete.
    private void Close(CsrGraph graph, ReadOnlySpan<bool> usable, ReadOnlySpan<int> members, int index)
    {
        Span<ulong> row = Row(index);
        row.Clear();
        foreach (int node in members)
        {
            (component[node], low[node]) = (index, Closed);
            row[node >> 6] |= 1UL << node;
        }

        for (int i = 0; index > 0 && i < members.Length; i++)
        {
            foreach (Edge edge in graph[members[i]])
            {
                if (usable[edge.Arc] && component[edge.Node] != index)
                {
                    ReadOnlySpan<ulong> beyond = this[edge.Node];
                    for (int word = 0; word < row.Length; word++)
                    {
                        row[word] |= beyond[word];
                    }
                }
            }
        }
    }

    private Span<ulong> Row(int index) => rows.AsSpan(index * words, words);
}
