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

    /// <summary>Whether the model with flows also holds the tables' limits.</summary>
    public bool CountsRules => problem.Wildcards == Wildcards.None && ModelSize.TablesCanFill(problem);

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
            AddFlows(model, demand => demand.Volume, problem.PowerPerLoad, arc => problem.LoadLimit[arc]);
        }

        if (withFlows && CountsRules)
        {
            AddRuleCounts(model);
        }

        return model;
    }

    /// <summary>Without wildcards each demand takes a rule wherever it passes, so demands are a second traffic that tables must carry.</summary>
    private void AddRuleCounts(LinearModel model)
    {
        int Room(int node) => Math.Min(problem.RuleLimit[node], problem.Demands.Length);
        List<Commodity> commodities = AddFlows(model, _ => 1, new double[problem.ArcCount], arc => Room(problem.Tail[arc]));
        for (int node = 0; node < problem.NodeCount; node++)
        {
            foreach (Edge exit in problem.Outgoing[node])
            {
                commodities.ForEach(commodity => model.Plus(commodity.Columns[exit.Arc], commodity.Size));
            }

            model.AtMost(Room(node), $"tableSize");
        }
    }

    /// <summary>One commodity for each source, counted in shares of all that it sends.</summary>
    private List<Commodity> AddFlows(LinearModel model, Func<Demand, double> sizeOf, double[] powerPerSize, Func<int, double> roomOf)
    {
        List<Commodity> commodities = [];
        foreach (IGrouping<int, Demand> demands in problem.Demands.Where(demand => sizeOf(demand) > 0).GroupBy(demand => demand.Source))
        {
            double size = demands.Sum(sizeOf);
            double[] shares = new double[problem.NodeCount];
            foreach (Demand demand in demands.Where(demand => sizeOf(demand) >= LeastShare * size))
            {
                shares[demand.Destination] = sizeOf(demand) / size;
            }

            int[] columns = [.. Enumerable.Range(0, problem.ArcCount).Select(arc => problem.Head[arc] == demands.Key
                ? LinearModel.Absent
                : model.AddContinuous(ArcColumns.Cost(powerPerSize[arc] * size, gap.Unit), 1, $"share"))];
            foreach (int node in Enumerable.Range(0, problem.NodeCount).Where(node => node != demands.Key))
            {
                model.PlusOutflow(problem, node, columns).Exactly(-shares[node], $"balance");
            }

            commodities.Add(new Commodity(size, columns));
        }

        for (int arc = 0; arc < problem.ArcCount; arc++)
        {
            commodities.ForEach(commodity => model.Plus(commodity.Columns[arc], Math.Min(commodity.Size / roomOf(arc), HighestLoad)));
            model.Minus(arc).AtMost(0, $"capacity");
        }

        return commodities;
    }

    private sealed record Commodity(double Size, int[] Columns);
}
