using System.Runtime.CompilerServices;

namespace Earc.Engine.Planning;

/// <summary>One router's wildcard rules, indexed so that the first match of a pair costs two loads and two minimums.</summary>
internal struct WildcardIndex(int nodeCount)
{
    // An entry is rank above port, so the smaller entry is the earlier rule. All ones is "no rule", and reads as port -1.
    private const ulong None = ulong.MaxValue;

    private ulong[]? bySource;
    private ulong[]? byDestination;
    private ulong fallback = None;

    public void Clear()
    {
        bySource.AsSpan().Fill(None);
        byDestination.AsSpan().Fill(None);
        fallback = None;
    }

    public void Add(Rule rule, int rank)
    {
        ref ulong entry = ref fallback;
        if (rule.Source != Rule.Any)
        {
            entry = ref (bySource ??= NewEntries())[rule.Source];
        }
        else if (rule.Destination != Rule.Any)
        {
            entry = ref (byDestination ??= NewEntries())[rule.Destination];
        }

        entry = Math.Min(entry, ((ulong)rank << 32) | (uint)rule.Port);
    }

    /// <summary>The first wildcard that matches a pair, or -1 for both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (int Rank, int Port) FirstMatch(int source, int destination)
    {
        ulong first = fallback;
        if (bySource is not null)
        {
            first = Math.Min(first, bySource[source]);
        }

        if (byDestination is not null)
        {
            first = Math.Min(first, byDestination[destination]);
        }

        return ((int)(first >> 32), (int)first);
    }

    private readonly ulong[] NewEntries()
    {
        ulong[] entries = new ulong[nodeCount];
        Array.Fill(entries, None);
        return entries;
    }
}
