using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Earc.Kernels.Simd;

/// <summary>Portable 128-bit vectors: NEON on Arm, SSE on x86.</summary>
internal readonly unsafe struct Simd128 : ISimd<Vector128<int>>
{
    public static string Name => AdvSimd.IsSupported ? "NEON" : "128-bit";

    public static int Lanes => Vector128<int>.Count;

    public static Vector128<int> Broadcast(int value) => Vector128.Create(value);

    public static Vector128<int> Add(Vector128<int> left, Vector128<int> right) => left + right;

    public static Vector128<int> Subtract(Vector128<int> left, Vector128<int> right) => left - right;

    public static Vector128<int> Multiply(Vector128<int> left, Vector128<int> right) => left * right;

    public static Vector128<int> Max(Vector128<int> left, Vector128<int> right) => Vector128.Max(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> AddWhereSet(Vector128<int> value, Vector128<int> step, int bits, Vector128<int> laneBits) =>
        value + (step & Vector128.Equals(laneBits & Vector128.Create(bits), laneBits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> SelectWhereGreater(Vector128<int> left, Vector128<int> right, Vector128<int> whenGreater, Vector128<int> otherwise) =>
        Vector128.ConditionalSelect(Vector128.GreaterThan(left, right), whenGreater, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Ratio(Vector128<int> numerator, Vector128<int> denominator) =>
        (Vector128.ConvertToSingle(numerator) / Vector128.ConvertToSingle(denominator)).AsInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountCommon(ulong* row, ulong* mask, int words)
    {
        Vector128<uint> total = default;
        for (nint i = 0; i < words; i += Vector128<ulong>.Count)
        {
            // The multiplication sums each lane's four bytes into its top one.
            Vector128<byte> counts = CountPerByte(Vector128.Load(row + i) & Vector128.Load(mask + i));
            total += (counts.AsUInt32() * 0x01010101) >>> 24;
        }

        return (int)Vector128.Sum(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Decode(ulong word, int first, int* positions)
    {
        Vector128<int> start = Vector128.Create(first);
        for (int i = 0; i < sizeof(ulong); i++, word >>= 8, start += Vector128.Create(8))
        {
            Vector128<short> packed = Vector128.WidenLower(BitTables.PositionsIn((byte)word)).AsInt16();
            (Vector128.WidenLower(packed) + start).Store(positions);
            (Vector128.WidenUpper(packed) + start).Store(positions + 4);
            positions += BitOperations.PopCount((byte)word);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> CountPerByte(Vector128<ulong> bits)
    {
        if (AdvSimd.IsSupported)
        {
            return AdvSimd.PopCount(bits.AsByte());
        }

        Vector128<byte> table = BitTables.NibbleCounts, nibble = Vector128.Create((byte)15);
        return Vector128.ShuffleNative(table, bits.AsByte() & nibble) + Vector128.ShuffleNative(table, (bits >>> 4).AsByte() & nibble);
    }
}
