using System.CommandLine;
using System.CommandLine.Parsing;
using Earc.Cli.Commands;

namespace Earc.Cli;

/// <summary>The exit statuses, which scripts rely on.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int Violation = 1;
    public const int BadInput = 2;
    public const int NoPlan = 3;
    public const int InternalError = 70;
    public const int Interrupted = 130;
}

/// <summary>Parses a command line, runs its command, and turns every failure into a message and an exit status.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new Command("earc", "Energy-aware routing with table compression for software-defined networks.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            CompressCommand.Create(terminal),
            PlanCommand.Create(terminal),
            DayCommand.Create(terminal),
            VerifyCommand.Create(terminal),
            ReportCommand.Create(terminal),
            ExportCommand.Create(terminal),
            GenerateCommand.Create(terminal),
            ReproduceCommand.Create(terminal),
            InfoCommand.Create(terminal),
        };

        // Without response files, a file name may start with @.
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            foreach (ParseError error in parsed.Errors)
            {
                terminal.Fail(error.Message);
            }

            terminal.Error.WriteLine($"Run '{NameOf(parsed.CommandResult)} --help' for the options.");
            return ExitCode.BadInput;
        }

        try
        {
            int status = parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            terminal.Out.Flush();
            return terminal.Interrupt.IsCancellationRequested ? ExitCode.Interrupted : args.Length == 0 ? ExitCode.BadInput : status;
        }
        catch (OperationCanceledException) when (terminal.Interrupt.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception failure) when (failure is EarcException or IOException or UnauthorizedAccessException)
        {
            terminal.Fail(failure.Message);
            return ExitCode.BadInput;
        }
        catch (OutOfMemoryException)
        {
            terminal.Fail("the input needs more memory than this machine has free");
            return ExitCode.BadInput;
        }
        catch (Exception failure)
        {
            terminal.Fail($"a fault in Earc itself, which is worth reporting: {failure.GetType().Name}: {failure.Message}");
            return ExitCode.InternalError;
        }
    }

    private static string NameOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{NameOf(parent)} {result.Command.Name}" : result.Command.Name;
}
