using System.CommandLine;

namespace Earc.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal) => new("export") { Hidden = terminal is not null };
}
