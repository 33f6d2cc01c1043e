using System.CommandLine;

namespace Earc.Cli.Commands;

internal static class ReproduceCommand
{
    public static Command Create(Terminal terminal) => new("reproduce") { Hidden = terminal is not null };
}
