using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Earc.Kernels.Simd;

/// <summary>AVX2.</summary>
internal readonly unsafe struct Simd256 : ISimd<Vector256<int>>
{
    public static string Name => "AVX2";

    public static int Lanes => Vector256<int>.Count;

    public static Vector256<int> Broadcast(int value) => Vector256.Create(value);

    public static Vector256<int> Add(Vector256<int> left, Vector256<int> right) => left + right;

    public static Vector256<int> Subtract(Vector256<int> left, Vector256<int> right) => left - right;

    public static Vector256<int> Multiply(Vector256<int> left, Vector256<int> right) => left * right;

    public static Vector256<int> Max(Vector256<int> left, Vector256<int> right) => Vector256.Max(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> AddWhereSet(Vector256<int> value, Vector256<int> step, int bits, Vector256<int> laneBits) =>
        value + (step & Vector256.Equals(laneBits & Vector256.Create(bits), laneBits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> SelectWhereGreater(Vector256<int> left, Vector256<int> right, Vector256<int> whenGreater, Vector256<int> otherwise) =>
        Vector256.ConditionalSelect(Vector256.GreaterThan(left, right), whenGreater, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Ratio(Vector256<int> numerator, Vector256<int> denominator) =>
        (Vector256.ConvertToSingle(numerator) / Vector256.ConvertToSingle(denominator)).AsInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountCommon(ulong* row, ulong* mask, int words)
    {
        Vector256<byte> table = Vector256.Create(BitTables.NibbleCounts), nibble = Vector256.Create((byte)15);
        Vector256<ulong> total = default;
        for (nint i = 0; i < words; i += Vector256<ulong>.Count)
        {
            Vector256<ulong> bits = Vector256.Load(row + i) & Vector256.Load(mask + i);
            Vector256<byte> counts = Avx2.Shuffle(table, bits.AsByte() & nibble) + Avx2.Shuffle(table, (bits >>> 4).AsByte() & nibble);
            total += Avx2.SumAbsoluteDifferences(counts, default).AsUInt64();
        }

        return (int)Vector256.Sum(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Decode(ulong word, int first, int* positions)
    {
        Vector256<int> start = Vector256.Create(first);
        for (int i = 0; i < sizeof(ulong); i++, word >>= 8, start += Vector256.Create(8))
        {
            (Avx2.ConvertToVector256Int32(BitTables.PositionsIn((byte)word)) + start).Store(positions);
            positions += BitOperations.PopCount((byte)word);
        }
    }
}
