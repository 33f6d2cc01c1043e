using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace Earc.Kernels;

/// <summary>
/// A matrix of ports, one-hot: each line has a run of bits for each port, in which bit <c>x</c> says that the cell
/// at crossing <c>x</c> has that port.
/// </summary>
internal sealed class BitPlanes
{
    private readonly ulong[] bits;

    public BitPlanes(int lines, int ports, int crossings)
    {
        Lines = lines;
        Ports = ports;
        Crossings = crossings;
        Words = WordsFor(crossings);
        bits = Buffers.Zeroed<ulong>(checked((lines * ports * Words) + BitMask.WordsPerVector));
    }

    public int Lines { get; }

    public int Ports { get; }

    public int Crossings { get; }

    /// <summary>The length of one run.</summary>
    public int Words { get; }

    public long Bytes => (long)Lines * Ports * Words * sizeof(ulong);

    public static int WordsFor(int bits) => (int)(((uint)bits + 63) / 64);

    /// <summary>Sets the bit of each cell that the three columns list.</summary>
    public void Set(ReadOnlySpan<int> lines, ReadOnlySpan<int> crossings, ReadOnlySpan<int> ports)
    {
        (ulong[] all, int portCount, int words) = (bits, Ports, Words);
        for (int i = 0; i < lines.Length; i++)
        {
            int crossing = crossings[i];
            all[(((lines[i] * portCount) + ports[i]) * words) + (crossing >> 6)] |= 1UL << crossing;
        }
    }

    /// <summary>How many cells have any port.</summary>
    public int CountCells()
    {
        int cells = 0;
        for (int line = 0; line < Lines; line++)
        {
            ReadOnlySpan2D<ulong> runs = new(bits, line * Ports * Words, Ports, Words, 0);
            for (int word = 0; word < runs.Width; word++)
            {
                ulong any = 0;
                for (int port = 0; port < runs.Height; port++)
                {
                    any |= runs[port, word];
                }

                cells += BitOperations.PopCount(any);
            }
        }

        return cells;
    }

    /// <summary>The first word of a line. Its runs follow one another, and a whole vector can be read at any of their words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ref ulong Start(int line)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)line, (uint)Lines);
        return ref bits[line * Ports * Words];
    }
}
