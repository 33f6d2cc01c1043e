using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance.Buffers;
using Earc.Kernels;

namespace Earc.Engine.Verification;

/// <summary>
/// Finds the first rule with a given source and destination, among the exact rules or among the wildcards. Open addressing
/// keeps a look-up to one cache miss, which can be prefetched, where a dictionary has two.
/// </summary>
internal sealed class PatternIndex : IDisposable
{
    public const int None = int.MaxValue;

    /// <summary>How many rules ahead to prefetch.</summary>
    public const int LookAhead = 16;

    private readonly MemoryOwner<Slot> memory;
    private readonly ArraySegment<Slot> slots;

    public PatternIndex(RuleList rules, bool wildcards)
    {
        ReadOnlySpan<int> sources = rules.Sources, destinations = rules.Destinations;
        int count = 0;
        for (int i = 0; i < sources.Length; i++)
        {
            count += (sources[i] | destinations[i]) < 0 == wildcards ? 1 : 0;
        }

        memory = Buffers.Rent<Slot>(checked((2 * count) + 1));
        memory.Span.Fill(new Slot(0, 0, None));
        slots = memory.DangerousGetArray();
        for (int i = sources.Length - 1; i >= 0; i--)
        {
            if ((sources[i] | destinations[i]) < 0 == wildcards)
            {
                Prefetch(sources[Math.Max(i - LookAhead, 0)], destinations[Math.Max(i - LookAhead, 0)]);
                Find(sources[i], destinations[i]) = new Slot(sources[i], destinations[i], i);
                FirstRule = i;
            }
        }
    }

    /// <summary>The position of the first rule in this index, or <see cref="None"/>.</summary>
    public int FirstRule { get; } = None;

    /// <summary>The position of the first rule with exactly these fields, or <see cref="None"/>.</summary>
    public int FirstWith(int source, int destination) => Find(source, destination).Position;

    public void Prefetch(int source, int destination) => Buffers.Prefetch(ref slots.Array![slots.Offset + Home(source, destination)]);

    public void Dispose() => memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Home(int source, int destination)
    {
        ulong hash = (((ulong)(uint)source << 32) | (uint)destination) * 0x9E3779B97F4A7C15;
        hash = BitOperations.RotateLeft(hash, 32) * 0xBF58476D1CE4E5B9;
        return (int)(((hash >> 32) * (uint)slots.Count) >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Slot Find(int source, int destination)
    {
        for (int i = Home(source, destination); ; i = i + 1 == slots.Count ? 0 : i + 1)
        {
            ref Slot slot = ref slots.Array![slots.Offset + i];
            if (slot.Position == None || (slot.Source == source && slot.Destination == destination))
            {
                return ref slot;
            }
        }
    }

    private readonly record struct Slot(int Source, int Destination, int Position);
}
