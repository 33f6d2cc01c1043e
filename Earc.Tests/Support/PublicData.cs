namespace Earc.Tests.Support;

/// <summary>Third-party networks and tables, which are not part of the project.</summary>
internal static class PublicData
{
    /// <summary>A path in the folder that EARC_DATA names. Without that folder, the calling test is skipped.</summary>
    public static string PathOf(string relative)
    {
        string root = Environment.GetEnvironmentVariable("EARC_DATA");
        Skip.If(string.IsNullOrEmpty(root), "EARC_DATA is not set");
        return Path.Combine(root, relative);
    }
}
