using System.CommandLine;

namespace Earc.Cli.Commands;

internal static class DayCommand
{
    public static Command Create(Terminal terminal) => new("day") { Hidden = terminal is not null };
}
