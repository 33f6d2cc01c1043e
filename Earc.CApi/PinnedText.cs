using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Earc.CApi;

/// <summary>A C string that stays at one address for as long as this object is referenced.</summary>
internal sealed unsafe class PinnedText
{
    private readonly byte[] bytes;

    public PinnedText(string text)
    {
        bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
    }

    public byte* Pointer => Address.Of<byte>(bytes);
}

internal static unsafe class Address
{
    /// <summary>The address of memory that cannot move: a literal, or an array that is pinned.</summary>
    public static T* Of<T>(ReadOnlySpan<T> unmoving)
        where T : unmanaged => (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(unmoving));
}
