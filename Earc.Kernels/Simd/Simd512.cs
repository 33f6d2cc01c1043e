using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Earc.Kernels.Simd;

/// <summary>AVX-512 with its byte instructions, and VBMI2 where there is one.</summary>
internal readonly unsafe struct Simd512 : ISimd<Vector512<int>>
{
    public static string Name => "AVX-512";

    public static int Lanes => Vector512<int>.Count;

    public static Vector512<int> Broadcast(int value) => Vector512.Create(value);

    public static Vector512<int> Add(Vector512<int> left, Vector512<int> right) => left + right;

    public static Vector512<int> Subtract(Vector512<int> left, Vector512<int> right) => left - right;

    public static Vector512<int> Multiply(Vector512<int> left, Vector512<int> right) => left * right;

    public static Vector512<int> Max(Vector512<int> left, Vector512<int> right) => Vector512.Max(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> AddWhereSet(Vector512<int> value, Vector512<int> step, int bits, Vector512<int> laneBits) =>
        Vector512.ConditionalSelect(~Vector512.Equals(laneBits & Vector512.Create(bits), Vector512<int>.Zero), value + step, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> SelectWhereGreater(Vector512<int> left, Vector512<int> right, Vector512<int> whenGreater, Vector512<int> otherwise) =>
        Vector512.ConditionalSelect(Vector512.GreaterThan(left, right), whenGreater, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Ratio(Vector512<int> numerator, Vector512<int> denominator) =>
        (Vector512.ConvertToSingle(numerator) / Vector512.ConvertToSingle(denominator)).AsInt32();

    // .NET does not expose VPOPCNTQ, so each nibble is looked up with a byte shuffle.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountCommon(ulong* row, ulong* mask, int words)
    {
        Vector512<byte> table = Vector512.Create(BitTables.NibbleCounts), nibble = Vector512.Create((byte)15);
        Vector512<ulong> total = default;
        for (nint i = 0; i < words; i += Vector512<ulong>.Count)
        {
            Vector512<ulong> bits = Vector512.Load(row + i) & Vector512.Load(mask + i);
            Vector512<byte> counts = Avx512BW.Shuffle(table, bits.AsByte() & nibble) + Avx512BW.Shuffle(table, (bits >>> 4).AsByte() & nibble);
            total += Avx512BW.SumAbsoluteDifferences(counts, default).AsUInt64();
        }

        return (int)Vector512.Sum(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Decode(ulong word, int first, int* positions)
    {
        if (!Avx512Vbmi2.IsSupported)
        {
            Simd256.Decode(word, first, positions);
            return;
        }

        // Byte i of the vector holds the word's byte i / 8, and is tested for bit i % 8.
        Vector512<byte> spread = Avx512BW.Shuffle(Vector512.Create(word).AsByte(), Vector512<byte>.Indices >>> 3);
        Vector512<byte> bit = Vector512.Create(0x8040201008040201).AsByte();
        Vector512<byte> packed = Avx512Vbmi2.Compress(default, Vector512.Equals(spread & bit, bit), Vector512<byte>.Indices);
        Vector512<int> start = Vector512.Create(first);
        (Avx512F.ConvertToVector512Int32(packed.GetLower().GetLower()) + start).Store(positions);
        int count = BitOperations.PopCount(word);
        if (count > 16)
        {
            (Avx512F.ConvertToVector512Int32(packed.GetLower().GetUpper()) + start).Store(positions + 16);
            if (count > 32)
            {
                (Avx512F.ConvertToVector512Int32(packed.GetUpper().GetLower()) + start).Store(positions + 32);
                (Avx512F.ConvertToVector512Int32(packed.GetUpper().GetUpper()) + start).Store(positions + 48);
            }
        }
    }
}
