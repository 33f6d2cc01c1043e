using Earc.Engine;
using Earc.Engine.Planning;
using Earc.Kernels.Graphs;

namespace Earc.Ilp.Cuts;

/// <summary>Finds demands whose shortest awake path is too long. Any path within the limit has a first sleeping arc, and one of those must wake.</summary>
internal sealed class PathLimitCuts(PlanProblem problem, CutSets cutSets, SolveContext context)
{
    // Dijkstra takes lengths that are nearly equal for ties.
    private const double Margin = 1 + 1e-6;

    private readonly Dijkstra awakePaths = new(problem.NodeCount);
    private readonly Dijkstra wholePaths = new(problem.NodeCount);
    private readonly double[] hops = [.. problem.Delay.Select(_ => 1.0)];

    public IEnumerable<ArcRow> Find(bool[] awake) => !problem.HasPathLimits ? [] :
        Find(awake, hops, demand => problem.HopLimit(demand) is not PlanProblem.Unlimited and int limit ? limit : double.PositiveInfinity)
            .Concat(Find(awake, problem.Delay, _ => problem.MaxDelay));

    private IEnumerable<ArcRow> Find(bool[] awake, double[] length, Func<Demand, double> limitOf)
    {
        var awakeLength = new FixedWeights([.. length.Select((value, arc) => awake[arc] ? value : double.PositiveInfinity)]);
        for (int source = 0; source < problem.NodeCount && !context.ShouldStop; source++)
        {
            awakePaths.Explore(problem.Outgoing, source, awakeLength);
            ArcRow? shortest = cutSets.DemandsFrom[source].ToArray().Select(edge => problem.Demands[edge.Arc])
                .Where(demand => awakePaths.Distance[demand.Destination] > limitOf(demand) * Margin)
                .Select(demand => RowFor(demand.Destination, limitOf(demand) * Margin))
                .TakeWhile(_ => !context.ShouldStop)
                .MinBy(row => row.Arcs.Length);
            if (shortest is not null)
            {
                yield return shortest;
            }
        }

        ArcRow RowFor(int destination, double limit)
        {
            wholePaths.Explore(problem.Incoming, destination, new FixedWeights(length));
            return new ArcRow("shortcut", [.. Enumerable.Range(0, problem.ArcCount).Where(arc =>
                !awake[arc] && awakePaths.Distance[problem.Tail[arc]] + length[arc] + wholePaths.Distance[problem.Head[arc]] <= limit)], 1);
        }
    }
}
