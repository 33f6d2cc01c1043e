namespace Earc.Kernels.Simd;

/// <summary>
/// The operations of one vector width, on 32-bit lanes. Kernels are written once against this, and the compiler
/// specialises them for each struct that implements it.
/// </summary>
internal unsafe interface ISimd<TVector>
    where TVector : unmanaged
{
    static abstract string Name { get; }

    static abstract int Lanes { get; }

    static abstract TVector Broadcast(int value);

    static abstract TVector Add(TVector left, TVector right);

    static abstract TVector Subtract(TVector left, TVector right);

    static abstract TVector Multiply(TVector left, TVector right);

    static abstract TVector Max(TVector left, TVector right);

    /// <summary>Adds <paramref name="step"/> in the lanes whose one bit in <paramref name="laneBits"/> is set in <paramref name="bits"/>.</summary>
    static abstract TVector AddWhereSet(TVector value, TVector step, int bits, TVector laneBits);

    static abstract TVector SelectWhereGreater(TVector left, TVector right, TVector whenGreater, TVector otherwise);

    /// <summary>The bits of the single-precision quotient. Positive floats order as their bits do.</summary>
    static abstract TVector Ratio(TVector numerator, TVector denominator);

    /// <summary>Counts the bits set in both runs. It may read on to the next multiple of eight words, where the mask must be 0.</summary>
    static abstract int CountCommon(ulong* row, ulong* mask, int words);

    /// <summary>Writes <paramref name="first"/> plus the position of each set bit. It may spoil the rest of 64 entries.</summary>
    static abstract void Decode(ulong word, int first, int* positions);
}
