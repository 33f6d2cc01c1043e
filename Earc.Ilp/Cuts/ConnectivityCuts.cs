using Earc.Engine;
using Earc.Engine.Planning;
using Earc.Kernels.Graphs;

namespace Earc.Ilp.Cuts;

/// <summary>Finds every way in which awake arcs, whole or fractional, fail to connect the demands.</summary>
internal sealed class ConnectivityCuts(PlanProblem problem, CutSets cutSets, SolveContext context)
{
    private const double Dust = 1e-7;

    private readonly (int From, int To)[] pairs = PairsToConnect(problem, cutSets);

    /// <summary>The two sides of a minimum cut, for each pair whose maximum flow is too small.</summary>
    public IEnumerable<ArcRow> Find(double[] awake)
    {
        double need = (problem.SurvivesLinkFailure ? 2 : 1) - ArcRow.LeastViolation;
        double[] flow = new double[problem.ArcCount];
        int[] via = new int[problem.NodeCount];
        var seen = new HashSet<string>();
        foreach ((int from, int to) in pairs.TakeWhile(_ => !context.ShouldStop))
        {
            Array.Clear(flow);
            for (double total = 0; total < need; total += Augment(from, to))
            {
                if (Residual(from, forward: true) is var near && !near[to])
                {
                    bool[] far = [.. Residual(to, forward: false).Select(reaches => !reaches)];
                    foreach (ArcRow row in new[] { near, far }.Where(side => seen.Add(KeyOf(side))).SelectMany(cutSets.RowsOf))
                    {
                        yield return row;
                    }

                    break;
                }
            }
        }

        // Backward steps are kept in via as the complement of their arc.
        bool[] Residual(int root, bool forward)
        {
            bool[] reached = new bool[problem.NodeCount];
            var queue = new Queue<int>([root]);
            reached[root] = true;
            while (queue.TryDequeue(out int node))
            {
                Visit((forward ? problem.Outgoing : problem.Incoming)[node], along: true);
                Visit((forward ? problem.Incoming : problem.Outgoing)[node], along: false);
            }

            return reached;

            void Visit(ReadOnlySpan<Edge> edges, bool along)
            {
                foreach ((int arc, int next) in edges)
                {
                    if (!reached[next] && Room(along ? arc : ~arc) > Dust)
                    {
                        (reached[next], via[next]) = (true, along ? arc : ~arc);
                        queue.Enqueue(next);
                    }
                }
            }
        }

        double Augment(int from, int to)
        {
            double amount = double.PositiveInfinity;
            for (int node = to; node != from; node = Start(via[node]))
            {
                amount = Math.Min(amount, Room(via[node]));
            }

            for (int node = to; node != from; node = Start(via[node]))
            {
                flow[Math.Max(via[node], ~via[node])] += via[node] >= 0 ? amount : -amount;
            }

            return amount;
        }

        double Room(int step) => step >= 0 ? awake[step] - flow[step] : flow[~step];

        int Start(int step) => step >= 0 ? problem.Tail[step] : problem.Head[~step];
    }

    /// <summary>For each link whose failure cuts a demand that the whole network would keep, a row that asks for another way round.</summary>
    public IEnumerable<ArcRow> FindAfterFailures(bool[] awake)
    {
        Reachability left = new(problem.NodeCount), whole = new(problem.NodeCount);
        for (int failed = 0; failed < problem.ArcCount && problem.SurvivesLinkFailure; failed++)
        {
            int opposite = problem.Opposite[failed];
            if (!awake[failed] || (opposite > failed && awake[opposite]))
            {
                continue;
            }

            bool[] standing = [.. awake.Select((_, arc) => arc != failed && arc != opposite)];
            left.Compute(problem.Outgoing, [.. awake.Zip(standing, (isAwake, stands) => isAwake && stands)]);
            if (Array.TrueForAll(pairs, pair => left.Connects(pair.From, pair.To)))
            {
                continue;
            }

            whole.Compute(problem.Outgoing, standing);
            int cut = Array.FindIndex(problem.Demands, demand => !left.Connects(demand.Source, demand.Destination) && whole.Connects(demand.Source, demand.Destination));
            if (cut >= 0)
            {
                bool[] inside = [.. Enumerable.Range(0, problem.NodeCount).Select(node => left.Connects(problem.Demands[cut].Source, node))];
                yield return new ArcRow("detour", [.. cutSets.Leaving(inside).Where(arc => standing[arc])], 1);
            }
        }
    }

    private static string KeyOf(bool[] side) => string.Concat(side.Select(isInside => isInside ? '1' : '0'));

    /// <summary>Connection is transitive, so the demands that chain through one busy router need only a pair to it and a pair from it.</summary>
    private static (int From, int To)[] PairsToConnect(PlanProblem problem, CutSets cutSets)
    {
        if (problem.Demands.Length == 0)
        {
            return [];
        }

        int[] nodes = [.. Enumerable.Range(0, problem.NodeCount)];
        int hub = nodes.MaxBy(node => (long)cutSets.DemandsFrom[node].Length * cutSets.DemandsTo[node].Length);
        bool[] fromHub = CutSets.Reached(cutSets.DemandsFrom, hub, _ => true), toHub = CutSets.Reached(cutSets.DemandsTo, hub, _ => true);
        return
        [
            .. nodes.Where(node => node != hub && fromHub[node]).Select(node => (hub, node)),
            .. nodes.Where(node => node != hub && toHub[node]).Select(node => (node, hub)),
            .. problem.Demands.Where(demand => !toHub[demand.Source] || !fromHub[demand.Destination]).Select(demand => (demand.Source, demand.Destination)),
        ];
    }
}
