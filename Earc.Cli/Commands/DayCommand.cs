using System.CommandLine;
using Earc.Day;
using Earc.Engine;
using Earc.Report;
using static System.FormattableString;

namespace Earc.Cli.Commands;

/// <summary><c>earc day</c>.</summary>
internal static class DayCommand
{
    public static Command Create(Terminal terminal)
    {
        var network = new NetworkFlags(manyDemands: true);
        var flags = new PlanFlags();
        Option<double[]?> scales = DayFlags.Scales();
        Option<double[]?> hours = DayFlags.Hours("How long each period lasts; one number serves for all. Default: equal shares of 24 hours.");
        Option<bool> json = Flags.Json();
        Option<string?> output = Flags.Output("DIR", "Write period-01.json and onward, and report.html, here. They replace an earlier day's.", required: true);

        var command = new Command("day", "Plan a series of periods, each close to the one before, and report on the day.");
        network.AddTo(command);
        command.AddAll(scales, hours);
        flags.AddTo(command);
        command.AddAll(json, output);
        command.SetAction(parsed =>
        {
            PlanOptions options = flags.Read(parsed);
            Period[] periods = PeriodsOf(network.Read(parsed, terminal), parsed.GetValue(scales), parsed.GetValue(hours), options);
            var folder = new DayFolder(OutputFolder.Prepare(parsed.GetValue(output)!, DayFolder.ReportName));
            var planned = new List<PlannedPeriod>();
            string[] removed = terminal.Solve(progress => PlanInto(folder, DayPlanner.Plan(periods, options, progress, terminal.Interrupt), planned));
            PlanReport? report = null;
            if (planned.Exists(period => period.Plan is not null))
            {
                report = terminal.Solve(progress => PlanReport.Of(planned, SolveContext.For(options, progress, terminal.Interrupt)));
                terminal.Write(folder.ReportPath, report.Write);
            }

            if (removed.Count(path => !File.Exists(path)) is > 0 and int stale)
            {
                terminal.Note(Invariant($"removed {stale} file{(stale == 1 ? "" : "s")} of an earlier day that this one does not replace"));
            }

            var printer = new DayPrinter(terminal, folder, periods, planned, report);
            printer.PrintProblems();
            if (parsed.GetValue(json))
            {
                printer.PrintJson();
            }
            else
            {
                printer.PrintSummary();
            }

            return planned.TrueForAll(period => period.Plan is not null) ? ExitCode.Done : ExitCode.NoPlan;
        });
        return command;
    }

    private static Period[] PeriodsOf(IReadOnlyList<Network> networks, double[]? given, double[]? hours, PlanOptions options)
    {
        IReadOnlyList<double> scales = given is [_, ..] ? given : networks.Count == 1 ? DayPlanner.DefaultScales : [1];
        int count = networks.Count > 1 ? networks.Count : scales.Count;
        double[] factors = DayFlags.OnePer(count, "--scales", [.. scales])!;
        double[]? durations = DayFlags.OnePer(count, "--hours", hours);
        Flags.Check((options with { Scale = options.Scale * factors.Max() }).Validate);
        return [.. factors.Select((factor, i) => new Period(networks[i % networks.Count], options.Scale * factor, durations?[i] ?? PlannedPeriod.HoursPerDay / count))];
    }

    /// <summary>Writes each plan as it comes. An earlier day stays whole until this one has a first result.</summary>
    /// <returns>The earlier day's files.</returns>
    private static string[] PlanInto(DayFolder folder, IEnumerable<PlannedPeriod> day, List<PlannedPeriod> planned)
    {
        string[]? removed = null;
        foreach (PlannedPeriod period in day)
        {
            removed ??= folder.RemoveEarlierDay();
            planned.Add(period);
            if (period.Plan is { } plan)
            {
                PlanFile.Write(plan, folder.PathOf(period.Number));
            }
        }

        return removed ?? [];
    }
}
