using System.CommandLine;

namespace Earc.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal) => new("report") { Hidden = terminal is not null };
}
