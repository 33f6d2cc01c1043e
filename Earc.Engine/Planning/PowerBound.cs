using Earc.Kernels.Graphs;

namespace Earc.Engine.Planning;

/// <summary>A lower bound on power that takes about as long as one shortest-path tree per router.</summary>
internal static class PowerBound
{
    // Enough to find, at nearly every router that has one, a demand that must outlive any failure.
    private const int SurvivalProbesPerNode = 4;

    /// <summary>The two terms of power are bounded apart, which is valid since each is at least its own minimum.</summary>
    public static double Of(PlanProblem problem) => IdlePower(problem) + LoadPower(problem);

    private static double LoadPower(PlanProblem problem)
    {
        if (!problem.PowerPerLoad.AsSpan().ContainsAnyExcept(0))
        {
            return 0;
        }

        var dijkstra = new Dijkstra(problem.NodeCount);
        double power = 0;
        foreach (int destination in problem.ByDestination.Destinations)
        {
            dijkstra.Explore(problem.Incoming, destination, new FixedWeights(problem.PowerPerLoad));
            foreach (Demand demand in problem.ByDestination[destination])
            {
                power += demand.Volume * dijkstra.Distance[demand.Source];
            }
        }

        return power;
    }

    // Arcs that no plan can do without are paid for first. The rest must give each router enough ways out and in.
    private static double IdlePower(PlanProblem problem)
    {
        var connectivity = new Connectivity(problem);
        bool[] forced = ForcedArcs(problem, connectivity);
        int[] missingOut = MissingArcs(problem, connectivity, forced, outward: true);
        int[] missingIn = MissingArcs(problem, connectivity, forced, outward: false);

        int count = missingOut.Sum() + missingIn.Sum() - SharedArcs(problem, forced, [.. missingOut], [.. missingIn]);
        if (problem.Options.Sleep == SleepMode.Links && !problem.Opposite.Contains(-1))
        {
            int byDegree = missingOut.Zip(missingIn, Math.Max).Sum();
            count = Math.Max(2 * LinksToJoin(problem, forced), byDegree + (byDegree & 1));
        }

        double Cheapest(IEnumerable<int> arcs, int wanted) => arcs.Where(arc => !forced[arc]).Select(arc => problem.PowerOn[arc]).Order().Take(wanted).Sum();
        double AtEachNode(CsrGraph graph, int[] missing) => missing.Select((wanted, node) => Cheapest(graph[node].ToArray().Select(edge => edge.Arc), wanted)).Sum();

        double rest = Math.Max(AtEachNode(problem.Outgoing, missingOut), AtEachNode(problem.Incoming, missingIn));
        return problem.PowerOn.Where((_, arc) => forced[arc]).Sum() + Math.Max(rest, Cheapest(Enumerable.Range(0, problem.ArcCount), count));
    }

    private static bool[] ForcedArcs(PlanProblem problem, Connectivity connectivity)
    {
        bool[] forced = [.. problem.Pinned], awake = problem.AllAwake();
        foreach (int arc in problem.SleepUnits())
        {
            problem.SetAwake(forced, arc, !connectivity.TrySleep(awake, arc));
            problem.SetAwake(awake, arc, true);
        }

        return forced;
    }

    /// <summary>For each node, how many arcs it needs on one side beyond the forced ones.</summary>
    private static int[] MissingArcs(PlanProblem problem, Connectivity connectivity, bool[] forced, bool outward)
    {
        int[] least = new int[problem.NodeCount], probes = new int[problem.NodeCount];
        double[] volume = new double[problem.NodeCount];
        foreach (Demand demand in problem.Demands)
        {
            int node = outward ? demand.Source : demand.Destination;
            volume[node] += demand.Volume;
            bool needsSpare = problem.SurvivesLinkFailure && least[node] < 2 && probes[node]++ < SurvivalProbesPerNode
                && connectivity.AlwaysConnects(demand.Source, demand.Destination);
            least[node] = Math.Max(least[node], needsSpare ? 2 : 1);
        }

        int[] missing = new int[problem.NodeCount];
        for (int node = 0; node < missing.Length; node++)
        {
            (int count, double room) = (0, 0);
            Edge[] edges = (outward ? problem.Outgoing : problem.Incoming)[node].ToArray();
            foreach ((int arc, _) in edges.OrderByDescending(edge => forced[edge.Arc]).ThenByDescending(edge => problem.LoadLimit[edge.Arc]))
            {
                missing[node] += !forced[arc] && (count < least[node] || room < volume[node]) ? 1 : 0;
                (count, room) = (count + 1, room + problem.LoadLimit[arc]);
            }
        }

        return missing;
    }

    /// <summary>The most arcs that meet a need at both of their ends: a maximum b-matching, by augmenting paths.</summary>
    private static int SharedArcs(PlanProblem problem, bool[] forced, int[] missingOut, int[] missingIn)
    {
        bool[] chosen = new bool[problem.ArcCount];
        int[] tailCameBy = new int[problem.NodeCount], headCameBy = new int[problem.NodeCount];
        var tails = new Queue<int>();
        int shared = 0;
        for (int start = 0; start < missingOut.Length; start++)
        {
            for (; missingOut[start] > 0 && FreeHead(start) is >= 0 and int head; missingOut[start]--, shared++)
            {
                missingIn[head]--;
                for (int arc = headCameBy[head]; ; arc = headCameBy[problem.Head[arc]])
                {
                    chosen[arc] = true;
                    if (problem.Tail[arc] == start)
                    {
                        break;
                    }

                    chosen[arc = tailCameBy[problem.Tail[arc]]] = false;
                }
            }
        }

        return shared;

        int FreeHead(int start)
        {
            Array.Fill(tailCameBy, -1);
            Array.Fill(headCameBy, -1);
            tails.Clear();
            for (tails.Enqueue(start); tails.TryDequeue(out int tail);)
            {
                foreach ((int arc, int head) in problem.Outgoing[tail])
                {
                    if (forced[arc] || chosen[arc] || headCameBy[head] >= 0)
                    {
                        continue;
                    }

                    headCameBy[head] = arc;
                    if (missingIn[head] > 0)
                    {
                        return head;
                    }

                    foreach ((int back, int rival) in problem.Incoming[head])
                    {
                        if (chosen[back] && rival != start && tailCameBy[rival] < 0)
                        {
                            tailCameBy[rival] = back;
                            tails.Enqueue(rival);
                        }
                    }
                }
            }

            return -1;
        }
    }

    /// <summary>How many more links it takes to put the two ends of every demand in one piece of the network.</summary>
    private static int LinksToJoin(PlanProblem problem, bool[] forced)
    {
        int[] parent = [.. Enumerable.Range(0, problem.NodeCount)];
        foreach (int arc in Enumerable.Range(0, problem.ArcCount).Where(arc => forced[arc]))
        {
            Join(problem.Tail[arc], problem.Head[arc]);
        }

        return problem.Demands.Count(demand => Join(demand.Source, demand.Destination));

        int Root(int node)
        {
            while (parent[node] != node)
            {
                node = parent[node] = parent[parent[node]];
            }

            return node;
        }

        bool Join(int a, int b)
        {
            (a, b) = (Root(a), Root(b));
            parent[a] = b;
            return a != b;
        }
    }
}
