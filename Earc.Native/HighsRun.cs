using System.Runtime.InteropServices;
using static Earc.Native.HighsApi;

namespace Earc.Native;

/// <summary>
/// One call of <c>Highs_run</c>, on a thread of its own. HiGHS can go many seconds without looking at its limits, so callbacks
/// copy each solution and bound out as it appears, and a caller that must stop leaves with those while HiGHS winds down.
/// </summary>
internal sealed unsafe class HighsRun(HighsHandle highs, int columnCount)
{
    private const int PollMs = 10;

    // HiGHS recurses, and some systems give a new thread only half a megabyte.
    private const int StackBytes = 16 << 20;

    private readonly List<HighsSolution> solutions = [];
    private volatile bool isInterrupted;
    private double bound = double.NegativeInfinity;

    /// <summary>The last bound that the branching reported.</summary>
    public double Bound => Volatile.Read(ref bound);

    /// <summary>The improving solutions so far, the best last.</summary>
    public List<HighsSolution> Solutions()
    {
        lock (solutions)
        {
            return [.. solutions];
        }
    }

    /// <summary>Returns false when HiGHS was left running. The instance must then only be disposed.</summary>
    public bool Complete(Func<bool> shouldStop)
    {
        bool isHeld = false;
        highs.DangerousAddRef(ref isHeld);
        var state = new GCHandle<HighsRun>(this);
        SetCallback(highs, &OnCallback, GCHandle<HighsRun>.ToIntPtr(state));
        StartCallback(highs, Callback.SimplexInterrupt);
        StartCallback(highs, Callback.MipImprovingSolution);
        StartCallback(highs, Callback.MipInterrupt);

        var worker = new Thread(() => Work(state), StackBytes) { IsBackground = true, Name = "HiGHS" };
        worker.Start();
        while (!worker.Join(PollMs))
        {
            if (isInterrupted)
            {
                return false;
            }

            isInterrupted = shouldStop();
        }

        return true;
    }

    /// <summary>The first field of <paramref name="input"/> is <c>user_interrupt</c>.</summary>
    [UnmanagedCallersOnly]
    private static void OnCallback(Callback kind, nint message, nint output, int* input, nint state)
    {
        HighsRun run = GCHandle<HighsRun>.FromIntPtr(state).Target;
        *input = kind != Callback.MipImprovingSolution && run.isInterrupted ? 1 : 0;
        if (kind == Callback.MipInterrupt)
        {
            Volatile.Write(ref run.bound, *GetCallbackItem(output, "mip_dual_bound"));
        }
        else if (kind == Callback.MipImprovingSolution)
        {
            run.Keep(*GetCallbackItem(output, "objective_function_value"), GetCallbackItem(output, "mip_solution"));
        }
    }

    private void Work(GCHandle<HighsRun> state)
    {
        // The model's status says more than the one returned.
        _ = Run(highs.DangerousGetHandle());
        state.Dispose();
        highs.DangerousRelease();
    }

    private void Keep(double objective, double* values)
    {
        var solution = new HighsSolution(objective, new ReadOnlySpan<double>(values, columnCount).ToArray());
        lock (solutions)
        {
            solutions.Add(solution);
        }
    }
}
