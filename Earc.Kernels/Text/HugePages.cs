namespace Earc.Kernels.Text;

/// <summary>Room for a whole file, or its columns. Reading into ordinary fresh pages costs more than parsing does.</summary>
internal static unsafe class HugePages
{
    private const int Size = 2 << 20;
    private const int LeastBytes = Size / 4;

    /// <summary>Uninitialised room that lies on huge pages from end to end. The slack round it is never touched, and so costs nothing.</summary>
    public static ArraySegment<T> Allocate<T>(int length)
        where T : unmanaged
    {
        if ((long)length * sizeof(T) < LeastBytes)
        {
            return GC.AllocateUninitializedArray<T>(length);
        }

        T[] array = Buffers.Uninitialized<T>(length + (2 * Size / sizeof(T)));
        fixed (T* start = array)
        {
            return new ArraySegment<T>(array, (int)(-(nint)start & (Size - 1)) / sizeof(T), length);
        }
    }
}
