using System.Text.Json;
using Earc.Day;
using Earc.Report;
using static System.FormattableString;

namespace Earc.Cli;

/// <summary>Puts a planned day into words, or into JSON. There is no report when no period has a plan.</summary>
internal sealed class DayPrinter(Terminal terminal, DayFolder folder, IReadOnlyList<Period> asked, IReadOnlyList<PlannedPeriod> planned, PlanReport? report)
{
    public void PrintProblems()
    {
        foreach (PlannedPeriod period in planned)
        {
            if (period.Result.Failure is { } failure)
            {
                terminal.Fail(Invariant($"period {period.Number} ({period.Traffic}): {failure.Message}"));
                terminal.Error.WriteLine(Terminal.Printable(failure.Advice));
            }
        }

        if (planned.Count < asked.Count)
        {
            terminal.Note(Invariant($"interrupted after {planned.Count} of {asked.Count} periods"));
        }
    }

    public void PrintSummary()
    {
        if (report is null)
        {
            return;
        }

        string[][] rows = [["Period", "Hours", "Asleep", "Power", "Gap", "Rules", "Load", "Delay", "Links changed"], .. report.Periods.Select(Cells)];
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach ((string[] row, string traffic) in rows.Zip(report.Periods.Select(period => period.Traffic).Prepend("Traffic")))
        {
            terminal.Out.WriteLine($"{string.Join("  ", row.Select((cell, column) => cell.PadLeft(widths[column])))}  {Terminal.Printable(traffic)}");
        }

        DayTotals day = report.Day;
        terminal.Out.WriteLine();
        Terminal.PrintRows(
            terminal.Out,
            ("Energy", Invariant($"{day.Energy:#,0.###} (power times hours) over {day.PlannedHours:#,0.##} planned hours")),
            ("Saved", Invariant($"{day.EnergySavingsPercent:0.0}% of {day.AllAwakeEnergy:#,0.###} with every arc awake")),
            ("Changes", Invariant($"{day.LinkChanges:N0} to links, {day.ArcChanges:N0} to arcs")),
            ("Report", folder.ReportPath));
    }

    public void PrintJson() => terminal.PrintJson(json =>
    {
        json.WriteStartArray("periods");
        foreach ((int i, PlannedPeriod period) in planned.Index())
        {
            json.WriteStartObject();
            json.WriteNumber("period", period.Number);
            json.WriteNumber("hours", period.Hours);
            json.WriteNumber("scale", asked[i].Scale);
            json.WriteString("traffic", period.Traffic);
            json.WriteString("file", period.Plan is null ? null : folder.PathOf(period.Number));
            PlanPrinter.WriteFields(json, asked[i].Network, period.Result);
            WriteChange(json, report?.Periods[i].Change);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        DayTotals day = report?.Day ?? new DayTotals(0, 0, 0, 0, 0);
        json.WriteNumber("plannedHours", day.PlannedHours);
        json.WriteNumber("energy", day.Energy);
        json.WriteNumber("allAwakeEnergy", day.AllAwakeEnergy);
        json.WriteNumber("energySavingsPercent", day.EnergySavingsPercent);
        json.WriteNumber("linkChanges", day.LinkChanges);
        json.WriteNumber("arcChanges", day.ArcChanges);
        json.WriteString("report", report is null ? null : folder.ReportPath);
    });

    private static string[] Cells(PeriodView period) =>
    [
        Invariant($"{period.Number}"),
        Invariant($"{period.Hours:0.##}"),
        .. period.Plan?.Summary is not { } summary ? ["no plan", "", "", "", "", ""] : (string[])
        [
            Invariant($"{summary.SavingsPercent:0.0}%"),
            Invariant($"{summary.Power:#,0.###}"),
            period.Plan.IsOptimal ? "optimal" : Invariant($"{summary.GapPercent:0.0}%"),
            Invariant($"{summary.MaxRules:N0}"),
            Invariant($"{100 * summary.MaxUtilization:0.0}%"),
            Invariant($"{summary.MaxDelayMs:#,0.0} ms"),
        ],
        Invariant($"{period.Change?.Links.Length:N0}"),
    ];

    private static void WriteChange(Utf8JsonWriter json, StateChange? change)
    {
        if (change is null)
        {
            return;
        }

        json.WriteNumber("arcsWoken", change.Woken);
        json.WriteNumber("arcsPutToSleep", change.Slept);
        json.WriteStartArray("changedLinks");
        Array.ForEach(change.Links, json.WriteStringValue);
        json.WriteEndArray();
    }
}
