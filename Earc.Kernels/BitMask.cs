using System.Runtime.CompilerServices;

namespace Earc.Kernels;

/// <summary>A set of crossings that starts full and shrinks. Zeros pad it to whole vectors, so that kernels need no tail loop.</summary>
internal sealed class BitMask
{
    public const int WordsPerVector = 8;

    private readonly ulong[] words;

    public BitMask(int length)
    {
        Length = length;
        words = new ulong[((length >> 6) + WordsPerVector) & -WordsPerVector];
        words.AsSpan(0, length >> 6).Fill(ulong.MaxValue);
        words[length >> 6] = (1UL << length) - 1;
    }

    public int Length { get; }

    public bool IsFull { get; private set; } = true;

    public ReadOnlySpan<ulong> Words => words;

    /// <summary>1 for a member and 0 otherwise, to count with no branch.</summary>
    public int this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (int)(words[index >> 6] >> index) & 1;
    }

    public void Remove(int index)
    {
        words[index >> 6] &= ~(1UL << index);
        IsFull = false;
    }
}
