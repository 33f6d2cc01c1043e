using Earc.Engine;
using Earc.Engine.Planning;
using Earc.Engine.Verification;
using Earc.Ilp;

namespace Earc;

/// <summary>Plans networks and checks plans. Any number of threads may call it at once.</summary>
public static class Planner
{
    /// <summary>Decides which arcs sleep, and writes each router's table.</summary>
    /// <param name="network">The backbone and its traffic.</param>
    /// <param name="options">The method and the limits; null for the defaults.</param>
    /// <param name="progress">Told how far the solver is.</param>
    /// <param name="cancellation">Ends the work early. The best plan so far is then returned, not an exception.</param>
    /// <returns>A verified plan, or the reason why there is none.</returns>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="EarcException">An exact method or a bound cannot load HiGHS, or its model is too large.</exception>
    public static PlanResult Plan(
        Network network,
        PlanOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        options ??= new PlanOptions();
        options.Validate();
        if (options.Bound is not null || options.Method == PlanMethod.Exact || options.Compression == CompressionMethod.Exact)
        {
            ExactSolvers.RequireHighs();
        }

        var context = SolveContext.For(options, progress, cancellation);
        var problem = new PlanProblem(network, options);
        PlanOutcome outcome = Solve(problem, context);
        if (outcome.Solution is not { } solution)
        {
            double failedMs = context.Elapsed.TotalMilliseconds;
            SolveStatus status = outcome.Obstacle.IsProof ? SolveStatus.Infeasible : SolveStatus.NotFound;
            return new PlanResult(status, null, FailureAdvice.Explain(problem, outcome.Obstacle, context), failedMs);
        }

        double bound = Math.Max(outcome.LowerBound, problem.CheapBound);
        if (options.Bound is { } time)
        {
            // The bound has its own clock: a search has used up the time limit by now.
            bound = Math.Max(bound, RelaxationBound.Of(problem, solution, context with { TimeLimit = context.Elapsed + time }));
        }

        Plan plan = PlanAssembler.Assemble(problem, solution, bound, context.Elapsed.TotalMilliseconds, context);
        if (PlanVerifier.Verify(plan, probeIdlePairs: false) is { IsValid: false } verdict)
        {
            throw new InvalidOperationException($"the plan fails verification: {verdict.Violations[0]}");
        }

        return new PlanResult(plan.Summary.Status, plan, null, plan.Summary.SolveMs);
    }

    /// <summary>Forwards every pair through a plan's tables, and checks each limit and figure that the plan states.</summary>
    public static VerificationResult Verify(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return PlanVerifier.Verify(plan, probeIdlePairs: true);
    }

    private static PlanOutcome Solve(PlanProblem problem, SolveContext context)
    {
        // A model that was asked for is written even when it has no solution.
        Obstacle? proof = Infeasibility.Prove(problem);
        if (proof is { } obstacle && (problem.Options.WriteModel is null || obstacle.Cause == FailureCause.Connectivity))
        {
            return PlanOutcome.Failed(obstacle);
        }

        PlanOutcome outcome = Methods.PlannerFor(problem.Options).Solve(problem, context);
        return outcome.Solution is null && proof is not null ? PlanOutcome.Failed(proof.Value) : outcome;
    }
}
