using System.Diagnostics.CodeAnalysis;

namespace Earc;

/// <summary>Argument checks whose messages read as causes, so that readers and front ends can pass them on unchanged.</summary>
internal static class Require
{
    public static void That([DoesNotReturnIf(false)] bool holds, string cause)
    {
        if (!holds)
        {
            throw new ArgumentException(cause);
        }
    }

    public static bool IsAmount(double value) => double.IsFinite(value) && value >= 0;
}
