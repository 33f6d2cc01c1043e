using System.Globalization;

namespace Earc;

/// <summary>A request that Earc cannot serve, such as a model too large to build. The message says what to do.</summary>
public class EarcException : Exception
{
    internal EarcException(string message, Exception? inner = null)
        : base(message, inner)
    {
    }
}

/// <summary>A file that cannot be read. The message has the form <c>file:line: cause</c>.</summary>
public sealed class InputException : EarcException
{
    internal InputException(string file, long line, string cause, Exception? inner = null)
        : base(line > 0 ? string.Create(CultureInfo.InvariantCulture, $"{file}:{line}: {cause}") : $"{file}: {cause}", inner)
    {
        File = file;
        Line = line;
        Cause = cause;
    }

    /// <summary>The file's name, as it was given.</summary>
    public string File { get; }

    /// <summary>The line, counted from 1, or 0 when the fault is in no single line.</summary>
    public long Line { get; }

    /// <summary>What is wrong.</summary>
    public string Cause { get; }
}
