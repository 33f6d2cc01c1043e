using System.Numerics;
using System.Runtime.InteropServices;

namespace Earc.Kernels;

/// <summary>Kernels over plain columns of ids, which memory bounds at any vector width.</summary>
internal static class Columns
{
    /// <summary>The largest id read as unsigned, so that one pass also finds a negative one. 0 when there are none.</summary>
    public static uint MaxUnsigned(ReadOnlySpan<int> ids)
    {
        ReadOnlySpan<Vector<uint>> vectors = Vector.IsHardwareAccelerated ? MemoryMarshal.Cast<int, Vector<uint>>(ids) : [];
        Vector<uint> lanes = default;
        foreach (Vector<uint> vector in vectors)
        {
            lanes = Vector.Max(lanes, vector);
        }

        uint largest = 0;
        for (int lane = 0; lane < Vector<uint>.Count; lane++)
        {
            largest = Math.Max(largest, lanes[lane]);
        }

        foreach (int id in ids[(vectors.Length * Vector<uint>.Count)..])
        {
            largest = Math.Max(largest, (uint)id);
        }

        return largest;
    }
}
