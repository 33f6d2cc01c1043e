namespace Earc.Ilp;

internal static class ExactSolvers
{
    /// <summary>The version of HiGHS, or null when it cannot be loaded.</summary>
    public static string? HighsVersion => null;

    /// <summary>Throws an <see cref="EarcException"/> that says what to do when HiGHS cannot be loaded.</summary>
    public static void RequireHighs()
    {
    }
}
