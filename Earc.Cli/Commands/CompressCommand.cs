using System.CommandLine;

namespace Earc.Cli.Commands;

internal static class CompressCommand
{
    public static Command Create(Terminal terminal) => new("compress") { Hidden = terminal is not null };
}
