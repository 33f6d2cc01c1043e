using System.CommandLine;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Earc.Cli.Commands;

/// <summary><c>earc info</c>.</summary>
internal static class InfoCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<bool> json = Flags.Json();
        var command = new Command("info", "Show the version, the vector path in use and the solver.") { json };
        command.SetAction(parsed =>
        {
            string build = RuntimeFeature.IsDynamicCodeCompiled ? "JIT" : "NativeAOT";
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(writer =>
                {
                    writer.WriteString("version", EarcInfo.Version);
                    writer.WriteString("vectorPath", EarcInfo.VectorPath);
                    writer.WriteNumber("threads", Environment.ProcessorCount);
                    writer.WriteString("build", build);
                    writer.WriteString("highs", EarcInfo.HighsVersion);
                });
                return;
            }

            Terminal.PrintRows(
                terminal.Out,
                ("Earc", EarcInfo.Version),
                ("Vector path", EarcInfo.VectorPath),
                ("Threads", $"{Environment.ProcessorCount}"),
                ("Build", $"{build}, {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}"),
                ("HiGHS", EarcInfo.HighsVersion ?? "not found: the exact methods and --bound are unavailable"));
        });
        return command;
    }
}
