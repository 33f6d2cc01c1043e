using Earc.Engine.Tables.Layouts;

namespace Earc.Engine.Tables;

/// <summary>A lower bound, in linear time, on the size of any table equivalent to a given one: the larger of two arguments.</summary>
internal static class TableBound
{
    private const int MatchingRounds = 4;

    public static int Of(Table table, int threads = 1) =>
        table.Count == 0 ? 0 : Of(table, SideTally.OfBothSides(table.Layout, new SolveContext { Threads = threads }));

    public static int Of(Table table, SideTally[] sides)
    {
        int bySavings = BySavings(table.Count, sides);
        if (MostByMatching(table.Layout, sides[0].Totals) <= bySavings)
        {
            return bySavings;
        }

        return Math.Max(bySavings, ByMatching(table.Layout as SparseLayout ?? SparseLayout.TryBuild(table.Renumber())!));
    }

    /// <summary>
    /// A wildcard saves at most its line's top count, less itself. The default serves only lines without a wildcard, so
    /// it adds at most one for each line of either side in which its port has the top count, less itself.
    /// </summary>
    private static int BySavings(int rules, SideTally[] sides)
    {
        int byDefault = 0;
        for (int port = 0; port < sides[0].Leads.Length; port++)
        {
            byDefault = Math.Max(byDefault, Math.Min(sides[0].Leads[port], sides[1].Leads[port]) - 1);
        }

        return (int)Math.Max(1, (long)rules - sides[0].Saved - sides[1].Saved - byDefault);
    }

    /// <summary>What <see cref="ByMatching"/> could give at best.</summary>
    private static int MostByMatching(Layout layout, int[] totals) =>
        SparingTheLargest(Array.ConvertAll(totals, total => Math.Min(total, Math.Min(layout.Sources, layout.Destinations))));

    /// <summary>Cells of one port that share no line need a rule each, unless that port is the default.</summary>
    private static int ByMatching(SparseLayout layout)
    {
        var groups = new PortGroups(layout);
        int[] partners = Match(groups, groups.FirstOf(layout.Sources)), matched = new int[layout.Ports];
        for (int group = 0; group < groups.FirstOf(layout.Sources); group++)
        {
            matched[layout.PortAt(groups.FirstCell(group))] += partners[group] >= 0 ? 1 : 0;
        }

        return SparingTheLargest(matched);
    }

    private static int SparingTheLargest(int[] rulesByPort) => rulesByPort.Sum() - rulesByPort.Max() + 1;

    /// <summary>
    /// Pairs the sources' groups with the destinations' along augmenting paths. The searches of one round share their
    /// marks, which keeps a round linear; a matching short of the largest still gives a valid bound.
    /// </summary>
    private static int[] Match(PortGroups groups, int sourceGroups)
    {
        int[] partners = new int[groups.Count], reachedFrom = new int[groups.Count], queue = new int[sourceGroups];
        byte[] seenInRound = new byte[groups.Count];
        Array.Fill(partners, -1);
        bool grew = true;
        for (byte round = 1; grew && round <= MatchingRounds; round++)
        {
            grew = false;
            for (int root = 0; root < sourceGroups; root++)
            {
                int end = partners[root] < 0 ? FindFree(root, round) : -1;
                grew |= end >= 0;
                while (end >= 0)
                {
                    int source = reachedFrom[end];
                    (partners[end], partners[source], end) = (source, end, partners[source]);
                }
            }
        }

        return partners;

        int FindFree(int root, byte round)
        {
            queue[0] = root;
            for (int head = 0, tail = 1; head < tail; head++)
            {
                ReadOnlySpan<int> neighbours = groups.Neighbours(queue[head]);
                foreach (int group in neighbours)
                {
                    if (partners[group] < 0)
                    {
                        reachedFrom[group] = queue[head];
                        return group;
                    }
                }

                foreach (int group in neighbours)
                {
                    if (seenInRound[group] != round)
                    {
                        (seenInRound[group], reachedFrom[group], queue[tail++]) = (round, queue[head], partners[group]);
                    }
                }
            }

            return -1;
        }
    }
}
