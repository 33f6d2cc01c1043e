using Earc.Engine;
using Earc.Engine.Planning;
using Earc.Kernels.Graphs;

namespace Earc.Ilp.Cuts;

/// <summary>
/// Looks for sets of routers whose awake arcs cannot carry their traffic. Finding the worst is NP-hard, so this grows a set
/// from each router, always by the neighbour that leaves the least room, and keeps the worst set on the way.
/// </summary>
internal sealed class CapacityCuts(PlanProblem problem, CutSets cutSets, SolveContext context)
{
    // One growth takes about n² steps.
    private const long StepsPerSearch = 30_000_000;

    private readonly double widest = problem.LoadLimit.DefaultIfEmpty(1).Max();
    private readonly bool canBind = problem.Demands.Sum(demand => demand.Volume) > problem.LoadLimit.DefaultIfEmpty().Min();
    private SplitMix random = new(context.Seed);

    /// <param name="awake">How far each arc is awake.</param>
    /// <param name="noise">How much chance, in arcs, is added to each choice of a neighbour.</param>
    public IEnumerable<ArcRow> Find(double[] awake, double noise)
    {
        int[] seeds = [.. Enumerable.Range(0, canBind ? problem.NodeCount : 0)];
        random.Shuffle<int>(seeds);
        double[] room = [.. awake.Select((share, arc) => share * problem.LoadLimit[arc] / widest)];
        long affordable = 1 + (StepsPerSearch / (1 + (2L * problem.NodeCount * problem.NodeCount)));
        foreach (int seed in seeds.Take((int)affordable).TakeWhile(_ => !context.ShouldStop))
        {
            foreach (ArcRow row in new[] { Grow(seed, room, noise, outward: true), Grow(seed, room, noise, outward: false) }.OfType<bool[]>().SelectMany(cutSets.RowsOf))
            {
                yield return row;
            }
        }
    }

    /// <summary>Returns the side that the traffic leaves, or null. Room and traffic are counted in widest arcs.</summary>
    private bool[]? Grow(int seed, double[] room, double noise, bool outward)
    {
        int n = problem.NodeCount;
        (CsrGraph arcsOut, CsrGraph arcsIn) = outward ? (problem.Outgoing, problem.Incoming) : (problem.Incoming, problem.Outgoing);
        (CsrGraph demandsOut, CsrGraph demandsIn) = outward ? (cutSets.DemandsFrom, cutSets.DemandsTo) : (cutSets.DemandsTo, cutSets.DemandsFrom);

        // What each router would add to the cut by joining: all that it sends, less all that it exchanges with the set.
        double[] roomGain = new double[n], trafficGain = new double[n];
        for (int node = 0; node < n; node++)
        {
            foreach (Edge edge in arcsOut[node])
            {
                roomGain[node] += room[edge.Arc];
            }

            foreach (Edge edge in demandsOut[node])
            {
                trafficGain[node] += problem.Demands[edge.Arc].Volume / widest;
            }
        }

        int[] joinedAt = new int[n];
        Array.Fill(joinedAt, n);
        List<int> frontier = [seed];
        (double cutRoom, double cutTraffic, double worst, int worstStep) = (0, 0, ArcRow.LeastViolation, -1);
        for (int step = 0; step < n - 1 && frontier.Count > 0; step++)
        {
            int node = frontier.MinBy(next => roomGain[next] - trafficGain[next] + (noise * random.Fraction()));
            frontier.Remove(node);
            (joinedAt[node], cutRoom, cutTraffic) = (step, cutRoom + roomGain[node], cutTraffic + trafficGain[node]);
            Exchange(arcsOut[node], demandsOut[node]);
            Exchange(arcsIn[node], demandsIn[node]);

            // The traffic's share breaks ties towards the fuller cut.
            double shortfall = Math.Ceiling(cutTraffic - 1e-9) - cutRoom;
            bool isBroken = shortfall > ArcRow.LeastViolation && cutTraffic > 1e-9;
            double score = shortfall + Math.Max(0, cutTraffic - cutRoom);
            (worst, worstStep) = isBroken && score > worst ? (score, step) : (worst, worstStep);
        }

        return worstStep < 0 ? null : [.. joinedAt.Select(step => step <= worstStep == outward)];

        void Exchange(ReadOnlySpan<Edge> arcs, ReadOnlySpan<Edge> demands)
        {
            foreach (Edge edge in arcs)
            {
                roomGain[edge.Node] -= room[edge.Arc];
                if (joinedAt[edge.Node] == n && !frontier.Contains(edge.Node))
                {
                    frontier.Add(edge.Node);
                }
            }

            foreach (Edge edge in demands)
            {
                trafficGain[edge.Node] -= problem.Demands[edge.Arc].Volume / widest;
            }
        }
    }
}
