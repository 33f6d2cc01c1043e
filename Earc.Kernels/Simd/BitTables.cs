using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CommunityToolkit.HighPerformance;

namespace Earc.Kernels.Simd;

/// <summary>The look-up tables that the vector paths share.</summary>
internal static class BitTables
{
    private static readonly ulong[] BytePositions = ListBytePositions();

    /// <summary>How many bits each number from 0 to 15 has.</summary>
    public static Vector128<byte> NibbleCounts
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector128.Create((byte)0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
    }

    private static ReadOnlySpan<int> SingleBits =>
    [
        1 << 0, 1 << 1, 1 << 2, 1 << 3, 1 << 4, 1 << 5, 1 << 6, 1 << 7,
        1 << 8, 1 << 9, 1 << 10, 1 << 11, 1 << 12, 1 << 13, 1 << 14, 1 << 15,
        1 << 16, 1 << 17, 1 << 18, 1 << 19, 1 << 20, 1 << 21, 1 << 22, 1 << 23,
        1 << 24, 1 << 25, 1 << 26, 1 << 27, 1 << 28, 1 << 29, 1 << 30, 1 << 31,
    ];

    /// <summary>The bit that each lane stands for within a 32-bit word, when the first lane is bit <paramref name="first"/> of a run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector LaneBits<TVector>(nint first)
        where TVector : unmanaged =>
        Unsafe.ReadUnaligned<TVector>(ref Unsafe.As<int, byte>(ref SingleBits.DangerousGetReferenceAt(first & 31)));

    /// <summary>The positions of a byte's set bits, in the lowest lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> PositionsIn(byte bits) => Vector128.CreateScalarUnsafe(BytePositions.DangerousGetReferenceAt(bits)).AsByte();

    private static ulong[] ListBytePositions()
    {
        ulong[] table = new ulong[256];
        for (int bits = 0; bits < table.Length; bits++)
        {
            for (int position = 7; position >= 0; position--)
            {
                if (((bits >> position) & 1) != 0)
                {
                    table[bits] = (table[bits] << 8) | (uint)position;
                }
            }
        }

        return table;
    }
}
