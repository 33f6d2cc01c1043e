namespace Earc.CApi;

/// <summary>
/// Copies structs that begin with their own size, between this release and a caller built against an older or a newer
/// one. They have no padding and grow by whole 8-byte words, so a valid size never cuts a field in two.
/// </summary>
internal static unsafe class SizedStruct
{
    /// <summary>A larger size is an uninitialized one, and must not decide how much memory is touched.</summary>
    private const int MaxSize = 1024;

    /// <summary>Fields that the caller lacks keep their defaults. Fields that we lack must be zero, so that no limit is ignored.</summary>
    public static T Read<T>(T* given, T defaults, string name)
        where T : unmanaged
    {
        Span<byte> theirs = BytesOf(given, name);
        int shared = Math.Min(theirs.Length, sizeof(T));
        if (theirs[shared..].ContainsAnyExcept((byte)0))
        {
            throw new ArgumentException($"{name} sets a field that Earc {EarcInfo.Version} does not have");
        }

        theirs[..shared].CopyTo(new Span<byte>(&defaults, sizeof(T)));
        return defaults;
    }

    /// <summary>Fills the fields that the caller has room for, and zeroes those that we lack.</summary>
    public static void Write<T>(T* target, T value, string name)
        where T : unmanaged
    {
        Span<byte> theirs = BytesOf(target, name);
        *(nuint*)&value = (nuint)theirs.Length;
        theirs.Clear();
        new Span<byte>(&value, Math.Min(theirs.Length, sizeof(T))).CopyTo(theirs);
    }

    public static void Initialize<T>(T* target, nuint size, T defaults, string name)
        where T : unmanaged
    {
        Arguments.RequirePointer(target, name);
        *(nuint*)target = (nuint)Checked(size, name);
        Write(target, defaults, name);
    }

    private static Span<byte> BytesOf(void* sized, string name)
    {
        Arguments.RequirePointer(sized, name);
        return new Span<byte>(sized, Checked(*(nuint*)sized, name));
    }

    // The least is two words: sizeof of a pointer, passed by mistake, would otherwise leave every field unread.
    private static int Checked(nuint size, string name) => size is >= 16 and <= MaxSize && size % 8 == 0
        ? (int)size
        : throw new ArgumentException($"the size of {name} is given as {size}: set it to sizeof the struct");
}
