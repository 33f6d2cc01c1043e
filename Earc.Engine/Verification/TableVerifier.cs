using System.Numerics;
using CommunityToolkit.HighPerformance;
using CommunityToolkit.HighPerformance.Buffers;
using Earc.Kernels;

namespace Earc.Engine.Verification;

/// <summary>Checks a compressed table by first match. It reads the rules as the caller gave them, and none of the compressors' layouts.</summary>
internal static class TableVerifier
{
    private const int RulesPerJob = 1 << 16;

    /// <summary>The first original rule whose pair no longer leaves by its port, or null when there is none.</summary>
    public static Rule? FindMismatch(Table table, RuleList rules, int threads)
    {
        long height = Columns.MaxUnsigned(table.Sources) + 1L, width = Columns.MaxUnsigned(table.Destinations) + 1L;
        int first = height * width > Math.Min((8L * table.Count) + 4096, Array.MaxLength) ? LookUp(table, rules, threads)
            : Columns.MaxUnsigned(table.Ports) < byte.MaxValue ? Paint<byte>(table, rules, (int)height, (int)width)
            : Paint<uint>(table, rules, (int)height, (int)width);
        return first < table.Count ? new Rule(table.Sources[first], table.Destinations[first], table.Ports[first]) : null;
    }

    /// <summary>Paints the rules on a matrix of all pairs, last first, so that each cell ends with its first match.</summary>
    private static int Paint<T>(Table table, RuleList rules, int height, int width)
        where T : unmanaged, IBinaryInteger<T>, IUnsignedNumber<T>
    {
        // No port of the table is all ones, so that stands for no match, and for any port too large for a cell.
        using MemoryOwner<T> memory = Buffers.Rent<T>(height * width);
        memory.Span.Fill(T.AllBitsSet);
        Span2D<T> matrix = memory.Span.AsSpan2D(height, width);
        ReadOnlySpan<int> sources = rules.Sources, destinations = rules.Destinations, ports = rules.Ports;
        for (int i = rules.Count - 1; i >= 0; i--)
        {
            (int source, int destination, T port) = (sources[i], destinations[i], T.CreateSaturating((uint)ports[i]));
            if ((uint)source < height && (uint)destination < width)
            {
                matrix[source, destination] = port;
            }
            else if (source == Rule.Any && destination == Rule.Any)
            {
                matrix.Fill(port);
            }
            else if (source == Rule.Any && (uint)destination < width)
            {
                matrix.GetColumn(destination).Fill(port);
            }
            else if (destination == Rule.Any && (uint)source < height)
            {
                matrix.GetRowSpan(source).Fill(port);
            }
        }

        sources = table.Sources;
        destinations = table.Destinations;
        ports = table.Ports;
        int kept = 0;
        while (kept < sources.Length && int.CreateTruncating(matrix[sources[kept], destinations[kept]]) == ports[kept])
        {
            kept++;
        }

        return kept;
    }

    /// <summary>Looks up the four patterns that can match each pair, and takes the earliest.</summary>
    private static int LookUp(Table table, RuleList rules, int threads)
    {
        using var exact = new PatternIndex(rules, wildcards: false);
        using var wild = new PatternIndex(rules, wildcards: true);
        int[] firstByJob = new int[(table.Count / RulesPerJob) + 1];
        new SolveContext { Threads = threads }.ForEach(firstByJob.Length, job =>
        {
            ReadOnlySpan<int> sources = table.Sources, destinations = table.Destinations, ports = table.Ports, newPorts = rules.Ports;
            int fallback = wild.FirstWith(Rule.Any, Rule.Any), firstWildcard = wild.FirstRule;
            firstByJob[job] = table.Count;
            for (int i = job * RulesPerJob, end = i + Math.Min(RulesPerJob, table.Count - i); i < end; i++)
            {
                int ahead = Math.Min(i + PatternIndex.LookAhead, end - 1);
                exact.Prefetch(sources[ahead], destinations[ahead]);
                wild.Prefetch(Rule.Any, destinations[ahead]);
                int match = exact.FirstWith(sources[i], destinations[i]);
                if (match > firstWildcard)
                {
                    match = Math.Min(Math.Min(match, fallback), Math.Min(wild.FirstWith(sources[i], Rule.Any), wild.FirstWith(Rule.Any, destinations[i])));
                }

                if (match == PatternIndex.None || newPorts[match] != ports[i])
                {
                    firstByJob[job] = i;
                    return;
                }
            }
        });
        return firstByJob.Min();
    }
}
