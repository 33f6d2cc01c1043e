using Earc.Engine;
using Earc.Engine.Planning;
using Earc.Ilp.Cuts;
using Earc.Kernels.Graphs;
using Earc.Native;

namespace Earc.Ilp.Plans;

/// <summary>Bounds power by choosing arcs without routes or tables: under cut rows alone, or also with traffic that may split.</summary>
internal sealed class Relaxation(PlanProblem problem, PowerGap gap, CutPool cuts, SolveContext context)
{
    private const string Stage = "raising the bound";
    private const long MaxFlowColumns = 100_000;

    // Linear rounds tail off: after so many that hardly move the bound, branching does more.
    private const int MaxIdleRounds = 10;

    // Smaller shares and larger loads would strain the tolerances. Leaving them out or capping them only relaxes the model.
    private const double LeastShare = 1e-5;
    private const double HighestLoad = 1e4;

    private readonly double loadPower = gap.HasLoadTerm ? LeastLoadPower(problem) : 0;

    public bool FlowsFit => (long)problem.NodeCount * problem.ArcCount <= MaxFlowColumns;

    /// <summary>Gathers cut rows against the linear relaxation, where a round costs only a few pivots.</summary>
    public void SolveLinear()
    {
        LinearModel model = NewModel(withFlows: false);
        using var solver = new HighsSolver(model, new HighsSettings { IsRelaxed = true });
        double last = double.NegativeInfinity;
        for (int idle = 0; !gap.IsClosed && !context.ShouldStop;)
        {
            HighsResult result = solver.Solve(() => context.ShouldStop);
            gap.Raise(result.Bound, Stage, loadPower);
            if (gap.IsClosed || result.Solutions is not [.., var solution])
            {
                return;
            }

            (idle, last) = result.Bound > last + (1e-4 * Math.Abs(result.Bound)) ? (0, result.Bound) : (idle + 1, last);
            int count = cuts.Count;
            cuts.Separate(solution.Values);
            if (cuts.Count == count || idle == MaxIdleRounds)
            {
                cuts.DropSlack(solution.Values);
                return;
            }

            cuts.AddTo(model, count);
        }
    }

    /// <summary>Solves in rounds until the cheapest arcs break no row that can be found, and returns them; null when closed or stopped.</summary>
    public bool[]? Solve(bool withFlows)
    {
        LinearModel model = NewModel(withFlows);
        double offset = withFlows ? 0 : loadPower;
        while (!gap.IsClosed)
        {
            HighsResult result = Mip.Solve(model, gap.Settings(offset) with { IsLean = true }, context);
            gap.Raise(result.Bound, Stage, offset);
            if (gap.IsClosed || !result.IsComplete)
            {
                break;
            }

            int count = cuts.Count;
            List<bool[]> choices = result.Solutions.ConvertAll(solution => CutPool.AwakeIn(solution.Values, problem));
            if (!choices.ConvertAll(cuts.Separate)[^1] || cuts.Count == count)
            {
                return context.ShouldStop ? null : choices[^1];
            }

            cuts.AddTo(model, count);
        }

        return null;
    }

    /// <summary>What the load term comes to when every demand takes its cheapest path, less the slack of Dijkstra's ties.</summary>
    private static double LeastLoadPower(PlanProblem problem)
    {
        var dijkstra = new Dijkstra(problem.NodeCount);
        double power = 0;
        foreach (IGrouping<int, Demand> demands in problem.Demands.Where(demand => demand.Volume > 0).GroupBy(demand => demand.Source))
        {
            dijkstra.Explore(problem.Outgoing, demands.Key, new FixedWeights(problem.PowerPerLoad));
            power += demands.Select(demand => demand.Volume * dijkstra.Distance[demand.Destination]).Where(double.IsFinite).Sum();
        }

        return power * (1 - 1e-7);
    }

    private LinearModel NewModel(bool withFlows)
    {
        LinearModel model = ArcColumns.NewModel(problem, gap.Unit);
        cuts.AddTo(model);
        if (withFlows)
        {
            AddFlows(model);
        }

        return model;
    }

    /// <summary>One commodity for each source, counted in shares of all that it sends.</summary>
    private void AddFlows(LinearModel model)
    {
        List<(double Volume, int[] Columns)> commodities = [];
        foreach (IGrouping<int, Demand> demands in problem.Demands.Where(demand => demand.Volume > 0).GroupBy(demand => demand.Source))
        {
            double volume = demands.Sum(demand => demand.Volume);
            double[] shares = new double[problem.NodeCount];
            foreach (Demand demand in demands.Where(demand => demand.Volume >= LeastShare * volume))
            {
                shares[demand.Destination] = demand.Volume / volume;
            }

            int[] columns = [.. Enumerable.Range(0, problem.ArcCount).Select(arc => problem.Head[arc] == demands.Key
                ? LinearModel.Absent
                : model.AddContinuous(ArcColumns.Cost(problem.PowerPerLoad[arc] * volume, gap.Unit), 1, $"share"))];
            foreach (int node in Enumerable.Range(0, problem.NodeCount).Where(node => node != demands.Key))
            {
                model.PlusOutflow(problem, node, columns).Exactly(-shares[node], $"balance");
            }

            commodities.Add((volume, columns));
        }

        for (int arc = 0; arc < problem.ArcCount; arc++)
        {
            foreach ((double volume, int[] columns) in commodities)
            {
                model.Plus(columns[arc], Math.Min(volume / problem.LoadLimit[arc], HighestLoad));
            }

            model.Minus(arc).AtMost(0, $"capacity");
        }
    }
}
