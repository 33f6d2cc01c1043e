namespace Earc.Engine.Planning;

/// <summary>Chooses awake arcs and tables. Implementations hold no state between calls.</summary>
internal interface IPlanner
{
    /// <summary>When told to stop, returns the best solution so far.</summary>
    PlanOutcome Solve(PlanProblem problem, SolveContext context);
}

/// <summary>Awake arcs, and each router's rules in priority order with arc indices as ports.</summary>
internal sealed record Solution(bool[] Awake, Rule[][] Tables);

/// <summary>Why a planner has no solution.</summary>
/// <param name="Cause">The kind of limit that was met.</param>
/// <param name="Demand">The index of the demand that failed, or -1.</param>
/// <param name="IsProof">Whether it is proven that no solution exists.</param>
internal readonly record struct Obstacle(FailureCause Cause, int Demand = -1, bool IsProof = false);

/// <summary>A solution with the bound on power that the planner proved (or 0), or else an obstacle.</summary>
internal sealed record PlanOutcome(Solution? Solution, double LowerBound, Obstacle Obstacle)
{
    public static PlanOutcome Solved(Solution solution, double lowerBound = 0) => new(solution, lowerBound, default);

    public static PlanOutcome Failed(Obstacle obstacle) => new(null, 0, obstacle);
}
