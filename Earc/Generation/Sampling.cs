using Earc.Engine;

namespace Earc.Generation;

/// <summary>Random subsets of the numbers 0 to total - 1, in ascending order and in time that follows their size.</summary>
internal static class Sampling
{
    /// <summary>From one number in this many up, visiting every number is cheaper than sorting draws.</summary>
    private const int ScanRatio = 16;

    public static IEnumerable<long> EachWith(double probability, long total, SplitMix random)
    {
        if (probability == 0)
        {
            yield break;
        }

        // The gaps between chosen numbers are geometric, so one draw jumps a whole gap.
        double logMiss = probability < 1e-8 ? -probability : Math.Log(1 - probability);
        for (long next = 0; ; next++)
        {
            double gap = Math.Log(1 - random.Fraction()) / logMiss;
            if (gap >= total - next)
            {
                yield break;
            }

            next += (long)gap;
            yield return next;
        }
    }

    /// <summary>Every subset of <paramref name="count"/> numbers is equally likely.</summary>
    public static IEnumerable<long> Exactly(int count, long total, SplitMix random) =>
        total / ScanRatio <= count ? Scan(count, total, random) : DrawAndSort(count, total, random);

    private static IEnumerable<long> Scan(int count, long total, SplitMix random)
    {
        for (long next = 0; count > 0; next++)
        {
            if (Below(total - next, ref random) < count)
            {
                count--;
                yield return next;
            }
        }
    }

    private static long[] DrawAndSort(int count, long total, SplitMix random)
    {
        long[] chosen = new long[count];
        for (int distinct = 0; distinct < count;)
        {
            for (int i = distinct; i < count; i++)
            {
                chosen[i] = Below(total, ref random);
            }

            // Repeats are dropped, and drawn again in the next round.
            Array.Sort(chosen);
            distinct = 1;
            for (int i = 1; i < count; i++)
            {
                if (chosen[i] != chosen[distinct - 1])
                {
                    chosen[distinct++] = chosen[i];
                }
            }
        }

        return chosen;
    }

    private static long Below(long bound, ref SplitMix random) => (long)Math.BigMul(random.Next(), (ulong)bound, out _);
}
