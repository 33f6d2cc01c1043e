using System.Text.Json;
using static System.FormattableString;

namespace Earc.Cli;

/// <summary>Puts a planner's result into words, or into JSON.</summary>
internal static class PlanPrinter
{
    public static void PrintSummary(TextWriter writer, Plan plan)
    {
        (Network network, PlanOptions options, PlanSummary summary) = (plan.Network, plan.Options, plan.Summary);
        string limit = network.Nodes.Any(node => node.Rules is not null) ? "limits per router"
            : options.Rules is { } rules ? Invariant($"limit {rules - options.Reserve:N0}") : "no limit";
        string proof = summary.Status == SolveStatus.Optimal ? "optimal" : Invariant($"lower bound {summary.LowerBound:#,0.###}, gap {summary.GapPercent:0.0#}%");
        Terminal.PrintRows(
            writer,
            ("Network", $"{Count(network.Nodes.Length, "router")}, {Count(network.Arcs.Length, "arc")}, {Count(network.Demands.Length, "demand")}"),
            ("Method", $"{Methods.Planners[options.Method]}, compression {Methods.Compressions[options.EffectiveCompression]}"),
            ("Asleep", Invariant($"{Count(network.Arcs.Length - summary.ActiveArcs, "arc")} ({summary.SavingsPercent:0.0}%), {summary.ActiveArcs:N0} awake")),
            ("Power", Invariant($"{summary.Power:#,0.###} ({proof})")),
            ("Largest table", $"{Count(summary.MaxRules, "rule")} ({limit})"),
            ("Worst utilization", Invariant($"{100 * summary.MaxUtilization:0.0}%")),
            ("Worst delay", Invariant($"{summary.MaxDelayMs:#,0.0} ms")),
            ("Worst stretch", Invariant($"{summary.MaxStretch:0.0} times the fewest hops; the longest path has {summary.MaxHops:N0}")),
            ("Solved in", Duration(summary.SolveMs)));
    }

    public static void PrintFailure(Terminal terminal, PlanFailure failure)
    {
        terminal.Fail(failure.Message);
        terminal.Error.WriteLine(Terminal.Printable(failure.Advice));
    }

    public static void WriteFields(Utf8JsonWriter json, Network network, PlanResult result)
    {
        if (result.Plan is { } plan)
        {
            PlanFile.WriteSummaryFields(json, plan.Summary);
        }
        else if (result.Failure is { } failure)
        {
            json.WriteString("status", Methods.Statuses[result.Status]);
            json.WriteString("cause", Methods.Causes[failure.Cause]);
            if (failure.Demand is { } demand)
            {
                json.WriteStartArray("demand");
                json.WriteStringValue(network.Nodes[demand.Source].Id);
                json.WriteStringValue(network.Nodes[demand.Destination].Id);
                json.WriteNumberValue(demand.Volume);
                json.WriteEndArray();
            }

            json.WriteString("message", failure.Message);
            json.WriteString("advice", failure.Advice);
            json.WriteNumber("solveMs", result.SolveMs);
        }
    }

    public static string Count(int number, string noun) => Invariant($"{number:N0} {noun}{(number == 1 ? "" : "s")}");

    public static string Duration(double milliseconds) =>
        milliseconds < 1000 ? Invariant($"{milliseconds:0.##} ms") : Invariant($"{milliseconds / 1000:#,0.0#} s");
}
