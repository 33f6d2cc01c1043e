using Earc.Engine.Planning;
using Earc.Engine.Tables;

namespace Earc.Engine.Routing;

/// <summary>The paper's energy module: try each arc once, least loaded first, and let it sleep if all can be routed without it.</summary>
internal sealed class HeuristicPlanner(ICompressor? compressor) : IPlanner
{
    // Each further guess needs all before it to be right, so more than a few never pay.
    private const int MaxTrialsAtOnce = 4;

    // Below this, a trial is over before another thread has woken.
    private const int DemandsWorthAThread = 500;

    public PlanOutcome Solve(PlanProblem problem, SolveContext context)
    {
        int[] order = RoutingRun.OrderOf(problem);
        var current = new RoutingRun(problem, order, compressor);
        Array.Fill(current.Awake, true);
        context.Report("routing", 0);
        if (!current.Route(null, context.Nested))
        {
            return PlanOutcome.Failed(current.Diagnose());
        }

        int width = order.Length < DemandsWorthAThread ? 1 : Math.Min(context.Threads, MaxTrialsAtOnce);
        RoutingRun[] trials = [.. Enumerable.Range(0, width).Select(_ => new RoutingRun(problem, order, compressor))];
        return PlanOutcome.Solved(new Descent(problem, current, trials, context).Run());
    }

    /// <summary>
    /// A trial depends only on its set of arcs. So spare threads try the sets that are likely to come next,
    /// and a result is used only if its set does come: the decisions are those of one thread.
    /// </summary>
    private sealed class Descent(PlanProblem problem, RoutingRun current, RoutingRun[] trials, SolveContext context)
    {
        private readonly Connectivity connectivity = new(problem);
        private readonly List<int> untried = [.. problem.SleepUnits()];
        private readonly bool[] awake = problem.AllAwake();
        private readonly bool[] isFresh = new bool[trials.Length];
        private readonly SolveContext trialContext = context.Nested with { Threads = 1 };
        private bool lastSucceeded = true;

        public Solution Run()
        {
            int units = untried.Count;
            while (untried.Count > 0 && !context.ShouldStop)
            {
                context.Report("putting arcs to sleep", 1 - ((double)untried.Count / units), problem.Power(awake, current.Loads));
                int arc = Idlest(untried);
                untried.Remove(arc);

                // No routing can do without an arc that connectivity needs, and none changes for an arc that it does not use.
                if (!connectivity.TrySleep(awake, arc) || AvoidsSleepers(current))
                {
                    continue;
                }

                int trial = FindTrial() ?? RunTrials(arc);
                isFresh[trial] = false;
                lastSucceeded = trials[trial].IsComplete;
                if (lastSucceeded)
                {
                    (current, trials[trial]) = (trials[trial], current);
                }
                else
                {
                    problem.SetAwake(awake, arc, true);
                }
            }

            return new Solution(awake, current.Tables());
        }

        private int Idlest(List<int> candidates)
        {
            (int idlest, double least) = (-1, double.PositiveInfinity);
            foreach (int arc in candidates)
            {
                double load = problem.UnitSum(current.Loads, arc);
                (idlest, least) = load < least ? (arc, load) : (idlest, least);
            }

            return idlest;
        }

        private bool AvoidsSleepers(RoutingRun run)
        {
            for (int arc = 0; arc < awake.Length; arc++)
            {
                if (awake[arc] ? !run.Awake[arc] : run.Uses(arc))
                {
                    return false;
                }
            }

            return true;
        }

        private int? FindTrial()
        {
            for (int trial = 0; trial < trials.Length; trial++)
            {
                if (isFresh[trial] && AvoidsSleepers(trials[trial]))
                {
                    return trial;
                }
            }

            return null;
        }

        // The guess is that loads keep their order, and that trials go on as the last one went.
        private int RunTrials(int arc)
        {
            awake.CopyTo(trials[0].Awake, 0);
            List<int> candidates = [.. untried];
            int count = 1;
            for (; count < trials.Length; count++)
            {
                bool[] guess = trials[count].Awake;
                trials[count - 1].Awake.CopyTo(guess, 0);
                problem.SetAwake(guess, arc, !lastSucceeded);
                while ((arc = Idlest(candidates)) >= 0 && candidates.Remove(arc) && !connectivity.TrySleep(guess, arc))
                {
                }

                if (arc < 0)
                {
                    break;
                }
            }

            isFresh.AsSpan().Clear();
            isFresh.AsSpan(0, count).Fill(true);
            context.ForEach(count, trial => trials[trial].Route(current, trialContext));
            return 0;
        }
    }
}
