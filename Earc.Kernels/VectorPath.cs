using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Earc.Kernels.Simd;

namespace Earc.Kernels;

/// <summary>The one place that chooses the vector width. Every width gives the same results, bit for bit.</summary>
internal static class VectorPath
{
    /// <summary>The kernels on the widest path that this process can run.</summary>
    public static PlaneKernels Widest { get; } = Supported().First();

    public static string Name => Widest.Name;

    /// <summary>Every path that this process can run, widest first.</summary>
    public static IEnumerable<PlaneKernels> Supported()
    {
        if (Avx512BW.IsSupported)
        {
            yield return new PlaneKernels<Simd512, Vector512<int>>();
        }

        if (Avx2.IsSupported)
        {
            yield return new PlaneKernels<Simd256, Vector256<int>>();
        }

        if (Vector128.IsHardwareAccelerated)
        {
            yield return new PlaneKernels<Simd128, Vector128<int>>();
        }

        yield return new PlaneKernels<Scalar, int>();
    }
}
