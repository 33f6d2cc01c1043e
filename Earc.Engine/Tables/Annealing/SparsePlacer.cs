using CommunityToolkit.HighPerformance.Buffers;
using Earc.Engine.Tables.Layouts;
using Earc.Kernels;

namespace Earc.Engine.Tables.Annealing;

/// <summary>
/// Places one line at a time, as the vector kernel does in each lane: it walks the line's cells by their crossing's position,
/// last first. Only cells that matter are sorted: those that their crossing serves, and those whose port repeats in the line.
/// </summary>
internal sealed class SparsePlacer : Placer
{
    private const int CellsPerJob = 1 << 15;

    private readonly SparseLayout layout;
    private readonly (int Position, int Port)[] crossingStates;
    private readonly int longestLine;

    public SparsePlacer(SparseLayout layout)
    {
        this.layout = layout;
        crossingStates = new (int, int)[Math.Max(layout.Sources, layout.Destinations)];
        for (int line = 0; line < layout.Lines; line++)
        {
            longestLine = Math.Max(longestLine, layout.PortsOf(line).Length);
        }
    }

    public override void Place(int side, SideOrder crossings, Noise noise, Placement[] placements, SolveContext context)
    {
        CrossingOrder order = crossings.Order;
        for (int position = 0; position < order.Lines.Length; position++)
        {
            crossingStates[order.Lines[position]] = (Math.Min(position, order.Wildcards), order.Ports[position]);
        }

        int jobs = Math.Min(1 + (layout.Count / CellsPerJob), 4 * context.Threads), lastSlot = order.Wildcards;
        context.ForEach(jobs, job =>
        {
            using var keys = SpanOwner<long>.Allocate(2 * longestLine);
            using var counts = SpanOwner<int>.Allocate(longestLine);
            int end = (int)((long)placements.Length * (job + 1) / jobs);
            for (int index = (int)((long)placements.Length * job / jobs); index < end; index++)
            {
                placements[index] = PlaceLine(layout.FirstLine(side) + index, lastSlot, noise, keys.Span, counts.Span);
            }
        });
    }

    /// <summary>Short lists are ranked by counting, with no branch to mispredict; long ones by bytes of the position.</summary>
    private static Span<long> Sort(Span<long> keys, Span<long> spare, int lastSlot)
    {
        if (keys.Length <= 24)
        {
            for (int i = 0; i < keys.Length; i++)
            {
                long key = keys[i];
                int rank = 0;
                for (int other = 0; other < keys.Length; other++)
                {
                    rank += keys[other] < key + (other < i ? 1 : 0) ? 1 : 0;
                }

                spare[rank] = key;
            }

            return spare[..keys.Length];
        }

        Span<int> next = stackalloc int[256];
        for (int shift = 32; (long)lastSlot << 32 >> shift != 0 && shift < 64; shift += 8)
        {
            next.Clear();
            foreach (long key in keys)
            {
                next[(byte)(key >> shift)]++;
            }

            for (int digit = 0, start = 0; digit < next.Length; digit++)
            {
                (next[digit], start) = (start, start + next[digit]);
            }

            Span<long> sorted = spare[..keys.Length];
            foreach (long key in keys)
            {
                sorted[next[(byte)(key >> shift)]++] = key;
            }

            spare = keys;
            keys = sorted;
        }

        return keys;
    }

    private Placement PlaceLine(int line, int lastSlot, Noise noise, Span<long> keys, Span<int> counts)
    {
        // A key is the crossing's position, then the first cell with the same port, then whether the crossing serves the cell.
        ReadOnlySpan<int> ports = layout.PortsOf(line), crossings = layout.CrossingsOf(line);
        int kept = 0, served = 0, repeats = 0;
        for (int i = 0, group = 0; i < ports.Length; i++)
        {
            (int position, int crossingPort) = crossingStates[crossings[i]];
            int port = ports[i], isServed = port == crossingPort ? 1 : 0, isRepeat = i > 0 && port == ports[i - 1] ? 1 : 0;
            group += (i - group) & (isRepeat - 1);
            counts[i] = 0;
            keys[kept] = ((long)position << 32) | (uint)((group << 1) | isServed);
            kept += isServed | isRepeat | (i + 1 < ports.Length && port == ports[i + 1] ? 1 : 0);
            served += isServed;
            repeats += isRepeat;
        }

        if (repeats == 0)
        {
            return new Placement(Placement.None, 0, served);
        }

        // The top count is packed above its group, scrambled so that equal ports take turns.
        ReadOnlySpan<long> sorted = Sort(keys[..kept], keys[kept..], lastSlot);
        ReadOnlySpan<int> draws = noise.Draws(line, 0);
        ulong bits = noise.Bits(line, 1);
        int tie = (int)bits;
        long top = 0, bestScore = (long)draws[^1] * noise.Scale, bestTop = 0;
        int lost = 0, bestAt = -1, bestLost = 0;
        for (int at = kept - 1; at >= 0; at--)
        {
            long key = sorted[at];
            int group = (int)key >>> 1;
            top = Math.Max(top, ((long)++counts[group] << 32) | (uint)(group ^ tie));
            lost += (int)key & 1;
            long score = (((top >> 32) - lost - 1) * Placement.OneRule) + ((long)draws[(byte)at] * noise.Scale);

            // No wildcard can stand between two lines of the default.
            if (score > bestScore && (at == 0 || sorted[at - 1] >> 32 != key >> 32))
            {
                (bestScore, bestTop, bestLost, bestAt) = (score, top, lost, at);
            }
        }

        if (bestAt < 0)
        {
            return new Placement(Placement.None, 0, served);
        }

        // Every slot between two of the line's crossings is as good; a random one lets the order drift.
        int last = (int)(sorted[bestAt] >> 32), first = bestAt == 0 ? 0 : (int)(sorted[bestAt - 1] >> 32) + 1;
        int slot = first + (int)(((ulong)(uint)(bits >> 32) * (uint)(last - first + 1)) >> 32);
        return new Placement(slot, ports[(int)bestTop ^ tie], served + (int)(bestTop >> 32) - bestLost);
    }
}
