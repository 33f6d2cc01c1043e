using System.CommandLine;
using static System.FormattableString;

namespace Earc.Cli.Commands;

/// <summary><c>earc verify</c>.</summary>
internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string>("PLAN") { Description = "A plan file, or - for standard input." };
        Option<bool> json = Flags.Json();
        var command = new Command("verify", "Forward every demand through a plan's tables, and check each of its limits.") { path, json };
        command.SetAction(parsed =>
        {
            Plan plan = terminal.Read(parsed.GetRequiredValue(path), PlanFile.Read);
            VerificationResult result = Planner.Verify(plan);
            foreach (string violation in result.Violations)
            {
                terminal.Error.WriteLine($"violation: {Terminal.Printable(violation)}");
            }

            if (result.LoopingPairs + result.DroppedPairs > 0)
            {
                terminal.Note(Invariant($"of the pairs without traffic, {result.LoopingPairs:N0} would loop and {result.DroppedPairs:N0} would be dropped; plan with --connect-all to route them too"));
            }

            if (parsed.GetValue(json))
            {
                PrintJson(terminal, result);
            }
            else
            {
                terminal.Out.WriteLine(result.IsValid
                    ? $"valid: {PlanPrinter.Count(plan.Network.Demands.Length, "demand")} delivered within every limit"
                    : $"invalid: {PlanPrinter.Count(result.ViolationCount, "violation")}");
            }

            return result.IsValid ? ExitCode.Done : ExitCode.Violation;
        });
        return command;
    }

    private static void PrintJson(Terminal terminal, VerificationResult result) => terminal.PrintJson(json =>
    {
        json.WriteBoolean("valid", result.IsValid);
        json.WriteNumber("violationCount", result.ViolationCount);
        json.WriteStartArray("violations");
        foreach (string violation in result.Violations)
        {
            json.WriteStringValue(violation);
        }

        json.WriteEndArray();
        json.WriteNumber("loopingPairs", result.LoopingPairs);
        json.WriteNumber("droppedPairs", result.DroppedPairs);
    });
}
