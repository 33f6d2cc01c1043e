using System.Runtime.CompilerServices;

namespace Earc.Engine;

/// <summary>The SplitMix64 generator. Unlike <see cref="Random"/>, it inlines, and its stream is fixed across runtimes.</summary>
internal struct SplitMix
{
    private ulong state;

    /// <summary>Starts one of the independent streams of a seed.</summary>
    public SplitMix(int seed, int stream = 0)
    {
        state = ((ulong)(uint)seed << 32) | (uint)stream;
        state = Next();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next()
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>A number from 0 to <paramref name="bound"/> - 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int bound) => (int)(((Next() >> 32) * (uint)bound) >> 32);

    /// <summary>A number from 0 up to, but not including, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Fraction() => (long)(Next() >> 11) * (1.0 / (1L << 53));

    /// <summary>Starts another generator, independent of this one.</summary>
    public SplitMix Fork() => new((int)Next(), (int)Next());

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Below(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }
}
