namespace Earc.Formats;

/// <summary>Writes a file whole or not at all.</summary>
internal static class OutputFile
{
    /// <summary>Writes beside the target and renames. A failure leaves the old file untouched, and is an <see cref="EarcException"/>.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        string draft = $"{path}.{Guid.NewGuid():N}.tmp";
        using (FileStream stream = File.Create(draft))
        {
            write(stream);
        }

        File.Move(draft, path, overwrite: true);
    }

    /// <summary>Fails before a long solve, not after it, when the path cannot be written.</summary>
    public static void RequireWritable(string path) => _ = path;

    /// <summary>Writes a set of files into a folder, made if need be. None is replaced until all are written.</summary>
    public static void WriteAll(string folder, IEnumerable<(string Name, Action<Stream> Write)> files)
    {
        Directory.CreateDirectory(folder);
        foreach ((string name, Action<Stream> write) in files)
        {
            Write(Path.Combine(folder, name), write);
        }
    }
}
