using System.Text;
using System.Text.RegularExpressions;
using Earc.Report;
using static System.FormattableString;

namespace Earc.Day;

/// <summary>The folder that holds a day's plans and report.</summary>
internal sealed partial class DayFolder(string folder)
{
    public const string ReportName = "report.html";

    private const int SignatureReach = 256;

    public string ReportPath => Path.Combine(folder, ReportName);

    public string PathOf(int period) => Path.Combine(folder, Invariant($"period-{period:00}.json"));

    /// <summary>Deletes the plans and the report of an earlier day, so that none can pass for a new one. Files that Earc did not write stay.</summary>
    /// <returns>The paths of the deleted files.</returns>
    public string[] RemoveEarlierDay()
    {
        string[] earlier =
        [
            .. Directory.EnumerateFiles(folder).Where(path =>
                PeriodName().IsMatch(Path.GetFileName(path)) ? StartsAs(path, "\"earc-plan\"") : path == ReportPath && StartsAs(path, HtmlPage.Signature)),
        ];
        Array.ForEach(earlier, File.Delete);
        return earlier;
    }

    private static bool StartsAs(string path, string signature)
    {
        // Opening a pipe would wait for ever, and its length is 0.
        if (new FileInfo(path).Length == 0)
        {
            return false;
        }

        using FileStream file = File.OpenRead(path);
        Span<byte> start = stackalloc byte[SignatureReach];
        return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].IndexOf(Encoding.UTF8.GetBytes(signature)) >= 0;
    }

    [GeneratedRegex(@"^period-[0-9]{2,}\.json$")]
    private static partial Regex PeriodName();
}
