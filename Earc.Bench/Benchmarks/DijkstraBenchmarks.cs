using BenchmarkDotNet.Attributes;
using Earc.Engine;
using Earc.Generation;
using Earc.Kernels.Graphs;

namespace Earc.Bench.Benchmarks;

/// <summary>One tree of shortest paths in a random backbone. Both sides have the same graph, and reuse their memory.</summary>
[MemoryDiagnoser]
public class DijkstraBenchmarks
{
    private readonly PriorityQueue<int, double> queue = new();
    private CsrGraph graph = new(0, 0);
    private Dijkstra dijkstra = new(0);
    private double[] lengths = [];
    private double[] distance = [];
    private Edge[] via = [];
    private SplitMix random = new(1);

    public static IEnumerable<int> Sizes => [65, 1000];

    [ParamsSource(nameof(Sizes))]
    public int Nodes { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        Network network = RandomNetworks.Create(Nodes, links: null, demands: 1, seed: 1);
        graph = CsrGraph.Build(Nodes, [.. network.Arcs.Select(arc => arc.From)], [.. network.Arcs.Select(arc => arc.To)]);
        lengths = [.. network.Arcs.Select(_ => 1 + (3 * random.Fraction()))];
        (dijkstra, distance, via) = (new Dijkstra(Nodes), new double[Nodes], new Edge[Nodes]);
    }

    [Benchmark]
    public void Kernel() => dijkstra.Explore(graph, NextQuery(), new FixedWeights(lengths));

    [Benchmark(Baseline = true)]
    public void Framework()
    {
        int root = NextQuery();
        Array.Fill(distance, double.PositiveInfinity);
        distance[root] = 0;
        queue.Enqueue(root, 0);
        while (queue.TryDequeue(out int node, out double reached))
        {
            if (reached > distance[node])
            {
                continue;
            }

            foreach (Edge edge in graph[node])
            {
                double onward = reached + lengths[edge.Arc];
                if (onward < distance[edge.Node])
                {
                    (distance[edge.Node], via[edge.Node]) = (onward, new Edge(edge.Arc, node));
                    queue.Enqueue(edge.Node, onward);
                }
            }
        }
    }

    /// <summary>As in a plan, some lengths change between queries, so that the branch predictor cannot learn the answers.</summary>
    private int NextQuery()
    {
        for (int i = 0; i < 8; i++)
        {
            lengths[random.Below(lengths.Length)] = 1 + (3 * random.Fraction());
        }

        return random.Below(Nodes);
    }
}
