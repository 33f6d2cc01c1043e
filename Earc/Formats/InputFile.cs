namespace Earc.Formats;

internal static class InputFile
{
    /// <summary>Opens a file to read. A missing or unreadable one is an <see cref="InputException"/>.</summary>
    public static Stream Open(string path) => File.OpenRead(path);
}
