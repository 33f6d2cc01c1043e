using static Earc.Native.HighsApi;

namespace Earc.Native;

internal sealed record HighsSolution(double Objective, double[] Values);

/// <summary>What one solve found. Only solutions at or below the cutoff count.</summary>
/// <param name="IsComplete">Whether it ended by itself: at the optimum, at a goal of the settings, or with nothing to find.</param>
/// <param name="Bound">No solution is lower. It is infinite when it is proven that there is none.</param>
/// <param name="Solutions">Ever better solutions, the best last.</param>
internal sealed record HighsResult(bool IsComplete, double Bound, List<HighsSolution> Solutions);

internal sealed record HighsSettings
{
    /// <summary>Solutions above this are of no interest.</summary>
    public double Cutoff { get; init; } = double.PositiveInfinity;

    /// <summary>A solution below this ends the solve.</summary>
    public double Target { get; init; } = double.NegativeInfinity;

    /// <summary>Whether to solve the linear relaxation.</summary>
    public bool IsRelaxed { get; init; }

    /// <summary>Whether to favour many cheap nodes over presolve, heuristics, strong branching and cuts. That suits a small, tight model.</summary>
    public bool IsLean { get; init; }

    public TimeSpan? TimeLimit { get; init; }
}

/// <summary>Solves a <see cref="LinearModel"/> to a gap of zero, on one thread so that the result can be repeated.</summary>
internal sealed class HighsSolver : IDisposable
{
    private static readonly (string Option, string Value)[] LeanOptions =
    [
        ("presolve", "off"),
        ("mip_heuristic_run_rins", "false"),
        ("mip_heuristic_run_rens", "false"),
        ("mip_heuristic_run_root_reduced_cost", "false"),
        ("mip_heuristic_run_feasibility_jump", "false"),
        ("mip_heuristic_effort", "0"),
        ("mip_pscost_minreliable", "0"),
        ("mip_pool_soft_limit", "50"),
        ("mip_lp_age_limit", "2"),
    ];

    private readonly HighsHandle highs = Create();
    private readonly LinearModel model;
    private readonly HighsSettings settings;
    private readonly bool isMip;
    private int passedRows;

    public HighsSolver(LinearModel model, HighsSettings settings)
    {
        this.model = model;
        this.settings = settings;
        isMip = !settings.IsRelaxed && model.Integrality.Contains(1);
        Check(SetOption(highs, "output_flag", false), "to be silent");
        Check(SetOption(highs, "threads", 1), "one thread");
        if (isMip)
        {
            Check(SetOption(highs, "mip_rel_gap", 0.0), "a relative gap of zero");
            Check(SetOption(highs, "mip_abs_gap", 0.0), "an absolute gap of zero");
            Check(SetOption(highs, "objective_bound", settings.Cutoff), "the cutoff");
            Check(SetOption(highs, "objective_target", settings.Target), "the target");
            Check(SetOption(highs, "time_limit", Math.Max(0, settings.TimeLimit?.TotalSeconds ?? double.PositiveInfinity)), "the time limit");
        }

        foreach ((string option, string value) in settings.IsLean ? LeanOptions : [])
        {
            Check(SetOption(highs, option, value), option);
        }


        passedRows = model.RowCount;
        Check(
            PassMip(
                highs, model.ColumnCount, model.RowCount, model.Columns.Length, RowWise, Minimize, 0, model.Costs, model.ColumnLower, model.ColumnUpper,
                model.RowLower, model.RowUpper, model.Starts, model.Columns, model.Coefficients, isMip ? model.Integrality : default),
            "the model");
    }

    /// <summary>Solves with any rows that the model has gained since the last time. After an incomplete result, only dispose.</summary>
    public HighsResult Solve(Func<bool> shouldStop)
    {
        HighsResult result = model.ColumnCount == 0 ? SolveEmpty() : RunOnce(shouldStop) ?? RunWithoutPresolve(shouldStop);
        result.Solutions.RemoveAll(solution => solution.Objective > settings.Cutoff);

        // HiGHS prunes whatever lies above the cutoff, so a figure up there says only that nothing lies below.
        return result with { Bound = result is { IsComplete: true, Solutions: [] } ? double.PositiveInfinity : Math.Min(result.Bound, settings.Cutoff) };
    }

    public void Dispose() => highs.Dispose();

    // A model keeps an empty row only when it cannot hold.
    private HighsResult SolveEmpty() => model.RowCount > 0 ? new(true, double.PositiveInfinity, []) : new(true, 0, [new HighsSolution(0, [])]);

    /// <summary>The numerical failures of HiGHS mostly come from undoing its presolve. A second one proves nothing.</summary>
    private HighsResult RunWithoutPresolve(Func<bool> shouldStop)
    {
        Check(SetOption(highs, "presolve", "off"), "to skip its presolve");
        return RunOnce(shouldStop) ?? new HighsResult(false, double.NegativeInfinity, []);
    }

    private HighsResult? RunOnce(Func<bool> shouldStop)
    {
        PassNewRows();
        var run = new HighsRun(highs, model.ColumnCount);
        ModelStatus status = run.Complete(shouldStop) ? GetModelStatus(highs) : ModelStatus.Interrupt;
        List<HighsSolution> solutions = run.Solutions();
        switch (status)
        {
            // Every column is bounded, so the model cannot be unbounded.
            case ModelStatus.Infeasible or ModelStatus.UnboundedOrInfeasible:
                return new HighsResult(true, double.PositiveInfinity, []);

            case ModelStatus.Optimal or ModelStatus.ObjectiveTarget:
                var best = new HighsSolution(GetObjective(highs), new double[model.ColumnCount]);
                Check(GetSolution(highs, best.Values, 0, 0, 0), "to give its solution");
                solutions.RemoveAll(solution => solution.Objective <= best.Objective);
                solutions.Add(best);
                double bound = best.Objective;
                Check(isMip ? GetInfo(highs, "mip_dual_bound", out bound) : 0, "to give its bound");
                return new HighsResult(true, bound, solutions);

            case ModelStatus.Interrupt or ModelStatus.TimeLimit:
                return new HighsResult(false, run.Bound, solutions);

            default:
                return null;
        }
    }

    private void PassNewRows()
    {
        int count = model.RowCount - passedRows, first = model.Starts[passedRows];
        if (count == 0)
        {
            return;
        }

        int[] starts = model.Starts.Slice(passedRows, count).ToArray();
        foreach (ref int start in starts.AsSpan())
        {
            start -= first;
        }

        ReadOnlySpan<int> columns = model.Columns[first..];
        Check(AddRows(highs, count, model.RowLower[passedRows..], model.RowUpper[passedRows..], columns.Length, starts, columns, model.Coefficients[first..]), "new rows");
        passedRows = model.RowCount;
    }
}
