using Earc.Kernels.Graphs;

namespace Earc.Engine.Planning;

/// <summary>Says whether a set of awake arcs connects every demand, and does so after any one failure when that is asked for.</summary>
internal sealed class Connectivity
{
    private readonly PlanProblem problem;
    private readonly ulong[] wanted;
    private readonly int words;
    private readonly Reachability awakeReach;
    private readonly Reachability wholeReach;
    private readonly bool[] whole;
    private readonly int[] seenIn;
    private readonly int[] queue;
    private readonly int[] cameBy;
    private readonly int[] detour;
    private int search;

    public Connectivity(PlanProblem problem)
    {
        int n = problem.NodeCount;
        this.problem = problem;
        words = Reachability.WordsFor(n);
        wanted = new ulong[n * words];
        foreach (Demand demand in problem.Demands)
        {
            wanted[(demand.Source * words) + (demand.Destination >> 6)] |= 1UL << demand.Destination;
        }

        (awakeReach, wholeReach) = (new Reachability(n), new Reachability(n));
        whole = problem.AllAwake();
        (seenIn, queue, cameBy, detour) = (new int[n], new int[n], new int[n], new int[n]);
    }

    /// <summary>A count of the steps taken so far, for budgets of work.</summary>
    public long Work { get; private set; }

    /// <summary>Puts an arc to sleep, with the arc tied to it, unless that cuts a demand. The awake arcs must connect all before.</summary>
    public bool TrySleep(Span<bool> awake, int arc)
    {
        int twin = problem.SleepsWith[arc];
        if (problem.Pinned[arc] || !TrySleepOne(awake, arc))
        {
            return false;
        }

        if (twin >= 0 && !TrySleepOne(awake, twin))
        {
            awake[arc] = true;
            return false;
        }

        return true;
    }

    /// <summary>Whether two nodes stay connected in the whole network whichever one link fails.</summary>
    public bool AlwaysConnects(int from, int to)
    {
        int hops = FindDetour(whole, from, to);
        for (int i = 0; i < hops; i++)
        {
            whole[detour[i]] = false;
            bool connects = Reaches(whole, from, to);
            whole[detour[i]] = true;
            if (!connects)
            {
                return false;
            }
        }

        return hops > 0;
    }

    // Every demand that used the arc keeps a path if the arc's own ends do. Only when they don't must all be looked at.
    private bool TrySleepOne(Span<bool> awake, int arc)
    {
        (int from, int to) = (problem.Tail[arc], problem.Head[arc]);
        bool isDemand = ((wanted[(from * words) + (to >> 6)] >> to) & 1) != 0;
        awake[arc] = false;
        int hops = FindDetour(awake, from, to);
        bool holds = hops > 0 || (!isDemand && ConnectsAll(awake, failed: -1));
        if (holds && problem.SurvivesLinkFailure)
        {
            holds = hops > 0 ? SurvivesAlongDetour(awake, arc, hops, isDemand) : SurvivesAll(awake);
        }

        awake[arc] = !holds;
        return holds;
    }

    // A failure off the detour leaves the detour to stand in for the arc.
    private bool SurvivesAlongDetour(Span<bool> awake, int arc, int hops, bool isDemand)
    {
        foreach (int failed in detour.AsSpan(0, hops))
        {
            awake[failed] = false;
            bool bypassed = Reaches(awake, problem.Tail[arc], problem.Head[arc]);
            awake[failed] = true;

            // A bypass that used the failed link backwards could stay on the detour from there, so one direction decides.
            if (!bypassed && (isDemand || !ConnectsAll(awake, failed)))
            {
                return false;
            }
        }

        return true;
    }

    private bool SurvivesAll(Span<bool> awake)
    {
        for (int failed = 0; failed < awake.Length; failed++)
        {
            if (awake[failed] && !ConnectsAll(awake, failed))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the awake arcs connect every demand that the whole network does, without the link of an awake arc.</summary>
    private bool ConnectsAll(Span<bool> awake, int failed)
    {
        Work += 12L * problem.NodeCount * (1 + (words / 4));
        ComputeWithout(awakeReach, awake, failed);
        bool wholeIsKnown = false;
        for (int source = 0; source < problem.NodeCount; source++)
        {
            ReadOnlySpan<ulong> reached = awakeReach[source];
            for (int word = 0; word < words; word++)
            {
                ulong cut = wanted[(source * words) + word] & ~reached[word];
                if (cut != 0 && failed >= 0)
                {
                    if (!wholeIsKnown)
                    {
                        ComputeWithout(wholeReach, whole, failed);
                        wholeIsKnown = true;
                    }

                    cut &= wholeReach[source][word];
                }

                if (cut != 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private void ComputeWithout(Reachability reach, Span<bool> usable, int failed)
    {
        if (failed < 0)
        {
            reach.Compute(problem.Outgoing, usable);
            return;
        }

        int opposite = problem.Opposite[failed] >= 0 ? problem.Opposite[failed] : failed;
        bool oppositeWasUsable = usable[opposite];
        usable[failed] = usable[opposite] = false;
        reach.Compute(problem.Outgoing, usable);
        usable[opposite] = oppositeWasUsable;
        usable[failed] = true;
    }

    private int FindDetour(ReadOnlySpan<bool> usable, int from, int to)
    {
        int hops = 0;
        for (int node = Reaches(usable, from, to) ? to : from; node != from; node = problem.Tail[cameBy[node]])
        {
            detour[hops++] = cameBy[node];
        }

        return hops;
    }

    private bool Reaches(ReadOnlySpan<bool> usable, int from, int to)
    {
        CsrGraph graph = problem.Outgoing;
        int stamp = ++search, count = 1, next = 0;
        (queue[0], seenIn[from]) = (from, stamp);
        for (; next < count && seenIn[to] != stamp; next++)
        {
            foreach (Edge edge in graph[queue[next]])
            {
                if (usable[edge.Arc] && seenIn[edge.Node] != stamp)
                {
                    (seenIn[edge.Node], cameBy[edge.Node], queue[count++]) = (stamp, edge.Arc, edge.Node);
                }
            }
        }

        Work += 2 * next;
        return seenIn[to] == stamp;
    }
}
