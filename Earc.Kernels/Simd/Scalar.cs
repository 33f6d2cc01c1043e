using System.Numerics;
using System.Runtime.CompilerServices;

namespace Earc.Kernels.Simd;

/// <summary>The fallback: a vector of one lane.</summary>
internal readonly unsafe struct Scalar : ISimd<int>
{
    public static string Name => "scalar";

    public static int Lanes => 1;

    public static int Broadcast(int value) => value;

    public static int Add(int left, int right) => left + right;

    public static int Subtract(int left, int right) => left - right;

    public static int Multiply(int left, int right) => left * right;

    public static int Max(int left, int right) => SelectWhereGreater(left, right, left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int AddWhereSet(int value, int step, int bits, int laneBits) => value + (step & Mask((bits & laneBits) != 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SelectWhereGreater(int left, int right, int whenGreater, int otherwise) =>
        otherwise ^ ((whenGreater ^ otherwise) & Mask(left > right));

    public static int Ratio(int numerator, int denominator) => BitConverter.SingleToInt32Bits((float)numerator / denominator);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountCommon(ulong* row, ulong* mask, int words)
    {
        int total = 0;
        for (nint i = 0; i < words; i++)
        {
            total += BitOperations.PopCount(row[i] & mask[i]);
        }

        return total;
    }

    /// <summary>Unlike the vector paths, this writes nothing past the last position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Decode(ulong word, int first, int* positions)
    {
        for (; word != 0; word &= word - 1)
        {
            *positions++ = first + BitOperations.TrailingZeroCount(word);
        }
    }

    // The compiler keeps branches inside loops, and these would be mispredicted half the time.
    private static int Mask(bool condition) => -Unsafe.BitCast<bool, byte>(condition);
}
