using System.Runtime.InteropServices;
using Earc.Cli;

Earc.Ilp.ExactSolvers.KeepHighsOffStandardOutput();

using var interrupt = new CancellationTokenSource();

// The first Ctrl-C asks a solver for its best result so far. A second, or one with no solver running, ends the process.
var terminal = Terminal.OfProcess(interrupt.Token);
using var signal = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
{
    context.Cancel = terminal.HoldsResults && !interrupt.IsCancellationRequested;
    interrupt.Cancel();
});

return App.Run(args, terminal);
