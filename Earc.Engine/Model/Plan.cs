using System.Collections.Immutable;

namespace Earc;

/// <summary>Which arcs are awake and what each router's table holds, with all that is needed to check them.</summary>
public sealed class Plan
{
    internal Plan(
        Network network,
        PlanOptions options,
        ImmutableArray<bool> awake,
        ImmutableArray<double> loads,
        ImmutableArray<ImmutableArray<Rule>> tables,
        PlanSummary summary)
    {
        Network = network;
        Options = options;
        Awake = awake;
        Loads = loads;
        Tables = tables;
        Summary = summary;
    }

    /// <summary>The network as planned: its demands are already scaled.</summary>
    public Network Network { get; }

    /// <summary>The settings and limits that it was planned under.</summary>
    public PlanOptions Options { get; }

    /// <summary>For each arc, whether it is awake.</summary>
    public ImmutableArray<bool> Awake { get; }

    /// <summary>For each arc, the traffic that it carries.</summary>
    public ImmutableArray<double> Loads { get; }

    /// <summary>For each node, its rules in priority order. A rule's port is an index into <see cref="Network.Arcs"/>.</summary>
    public ImmutableArray<ImmutableArray<Rule>> Tables { get; }

    /// <summary>The headline figures.</summary>
    public PlanSummary Summary { get; }
}

/// <summary>The headline figures of a plan.</summary>
public sealed record PlanSummary
{
    internal PlanSummary()
    {
    }

    /// <summary><see cref="SolveStatus.Optimal"/> when the power meets the lower bound, else <see cref="SolveStatus.Feasible"/>.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>How many arcs are awake.</summary>
    public int ActiveArcs { get; internal init; }

    /// <summary>The share of arcs asleep, from 0 to 100.</summary>
    public double SavingsPercent { get; internal init; }

    /// <summary>What the awake arcs draw.</summary>
    public double Power { get; internal init; }

    /// <summary>A proven bound: no plan within the same limits draws less.</summary>
    public double LowerBound { get; internal init; }

    /// <summary>How far the bound lies below the power, as a share of the power, from 0 to 100.</summary>
    public double GapPercent => Power > 0 ? 100 * (Power - LowerBound) / Power : 0;

    /// <summary>The size of the largest table.</summary>
    public int MaxRules { get; internal init; }

    /// <summary>The highest load over capacity of any arc.</summary>
    public double MaxUtilization { get; internal init; }

    /// <summary>The most arcs on any demand's path.</summary>
    public int MaxHops { get; internal init; }

    /// <summary>The longest delay of any demand's path.</summary>
    public double MaxDelayMs { get; internal init; }

    /// <summary>The highest ratio of a path's hops to the fewest that the whole network allows.</summary>
    public double MaxStretch { get; internal init; }

    /// <summary>The time spent solving, without reading, verifying or writing.</summary>
    public double SolveMs { get; internal init; }
}
