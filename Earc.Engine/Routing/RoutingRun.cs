using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Earc.Engine.Planning;
using Earc.Engine.Tables;
using Earc.Kernels.Graphs;

namespace Earc.Engine.Routing;

/// <summary>The paper's routing module: demands one by one, each on its shortest path under weights that grow with use.</summary>
internal sealed class RoutingRun
{
    private const int DemandsBetweenStopChecks = 256;

    private readonly PlanProblem problem;
    private readonly int[] order;
    private readonly ICompressor? compressor;
    private readonly double alpha;
    private readonly double[] floor;
    private readonly int[] firstUser;
    private readonly RouterTable[] routers;
    private readonly PathFinder finder;
    private readonly List<int> pathArcs = [];
    private readonly int[] pathEnd;
    private readonly List<Rule[]> compressions = [];
    private readonly bool keepsTables;
    private int routed;

    /// <param name="problem">The network and its limits.</param>
    /// <param name="order">The demands' indices in the order to route them.</param>
    /// <param name="compressor">What shrinks a full table, if anything.</param>
    /// <param name="keepsTables">False saves the memory of paths and tables, for a caller that wants loads under no rule limit.</param>
    public RoutingRun(PlanProblem problem, int[] order, ICompressor? compressor, bool keepsTables = true)
    {
        (this.problem, this.order, this.compressor, this.keepsTables) = (problem, order, compressor, keepsTables);
        alpha = problem.Options.Alpha;
        Loads = new double[problem.ArcCount];
        floor = new double[problem.ArcCount];
        firstUser = new int[problem.ArcCount];
        routers = [.. problem.RuleLimit.Select(limit => new RouterTable(problem.NodeCount, limit, problem.Options.Beta))];
        finder = new PathFinder(problem, floor);
        pathEnd = new int[order.Length + 1];
        Awake = new bool[problem.ArcCount];
    }

    /// <summary>The arcs that the last run was allowed.</summary>
    public bool[] Awake { get; }

    public double[] Loads { get; }

    public bool IsComplete => routed == order.Length;

    /// <summary>Largest first, ties in input order.</summary>
    public static int[] OrderOf(PlanProblem problem) =>
        [.. Enumerable.Range(0, problem.Demands.Length).OrderByDescending(index => problem.Demands[index].Volume)];

    /// <summary>Whether the last run sent a demand over an arc.</summary>
    public bool Uses(int arc) => firstUser[arc] < order.Length;

    /// <summary>Routes every demand over <see cref="Awake"/>, and returns whether all fit.</summary>
    /// <param name="earlier">A complete run over these arcs and more. Until it uses one of those, this run would do the same, so it copies.</param>
    /// <param name="context">Stops the run.</param>
    public bool Route(RoutingRun? earlier, SolveContext context)
    {
        Reset();
        int shared = earlier?.DemandsWithin(Awake) ?? 0;
        for (; routed < order.Length; routed++)
        {
            if (routed % DemandsBetweenStopChecks == 0 && context.ShouldStop)
            {
                return false;
            }

            ref readonly Demand demand = ref problem.Demands[order[routed]];
            RoutingRun? model = routed < shared ? earlier : null;
            ReadOnlySpan<int> path = model is not null ? model.PathAt(routed) : finder.Find(demand, new AdaptiveWeights(this, demand));
            if (path.IsEmpty)
            {
                return false;
            }

            Commit(demand, path, model, context);
        }

        return true;
    }

    public Rule[][] Tables() => [.. routers.Select(router => router.ToRules())];

    /// <summary>Why the last run stopped, found by lifting one kind of limit after another.</summary>
    public Obstacle Diagnose()
    {
        int index = order[routed];
        ref readonly Demand demand = ref problem.Demands[index];
        double[] withRoom = [.. floor.Select((weight, arc) => Loads[arc] + problem.Demands[index].Volume <= problem.LoadLimit[arc] ? weight : double.PositiveInfinity)];
        FailureCause cause =
            !finder.Find(demand, new AdaptiveWeights(this, demand)).IsEmpty ? FailureCause.Stopped
            : !finder.Find(demand, new FixedWeights(withRoom)).IsEmpty ? FailureCause.Tables
            : !finder.Find(demand, new FixedWeights(floor)).IsEmpty ? FailureCause.Capacity
            : !finder.FindUnlimited(demand, new FixedWeights(floor)).IsEmpty ? FailureCause.PathLimit
            : FailureCause.Connectivity;
        return new Obstacle(cause, cause == FailureCause.Stopped ? -1 : index);
    }

    private void Reset()
    {
        routed = 0;
        Loads.AsSpan().Clear();
        floor.AsSpan().Fill(1);
        firstUser.AsSpan().Fill(order.Length);
        pathArcs.Clear();
        compressions.Clear();
        finder.Use(Awake);
        foreach (RouterTable router in routers)
        {
            router.Clear();
        }
    }

    private int DemandsWithin(ReadOnlySpan<bool> awake)
    {
        int count = order.Length;
        for (int arc = 0; arc < awake.Length; arc++)
        {
            count = awake[arc] ? count : Math.Min(count, firstUser[arc]);
        }

        return count;
    }

    private ReadOnlySpan<int> PathAt(int position) => CollectionsMarshal.AsSpan(pathArcs)[pathEnd[position]..pathEnd[position + 1]];

    private void Commit(in Demand demand, ReadOnlySpan<int> path, RoutingRun? model, SolveContext context)
    {
        (double[] loads, double[] capacity, int[] tail) = (Loads, problem.Capacity, problem.Tail);
        foreach (int arc in path)
        {
            loads[arc] += demand.Volume;
            floor[arc] = 1 + (alpha * loads[arc] / capacity[arc]);
            firstUser[arc] = Math.Min(firstUser[arc], routed);
            RouterTable router = routers[tail[arc]];
            if (keepsTables && router.Add(new Rule(demand.Source, demand.Destination, arc)) && compressor is not null)
            {
                Rule[] rules = model?.compressions[compressions.Count] ?? compressor.ToRules(router.Flows, context);
                compressions.Add(rules);
                router.Offer(rules);
            }
        }

        if (keepsTables)
        {
            pathArcs.AddRange(path);
            pathEnd[routed + 1] = pathArcs.Count;
        }
    }

    /// <summary>Equation 32 on the residual graph: 1, plus α times the arc's use with this demand, plus the cost of a new rule.</summary>
    private ref struct AdaptiveWeights(RoutingRun run, in Demand demand) : IArcWeights
    {
        private readonly RouterTable[] routers = run.routers;
        private readonly double[] loads = run.Loads;
        private readonly double[] limits = run.problem.LoadLimit;
        private readonly double[] capacity = run.problem.Capacity;
        private readonly double alpha = run.alpha;
        private readonly int source = demand.Source;
        private readonly int destination = demand.Destination;
        private readonly double volume = demand.Volume;
        private int freeArc;
        private double newRule;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int node)
        {
            RouterTable router = routers[node];
            (freeArc, newRule) = (router.FreeArc(source, destination), router.NewRuleWeight);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Of(int arc)
        {
            double load = loads[arc] + volume;
            return load > limits[arc] ? double.PositiveInfinity : 1 + (alpha * load / capacity[arc]) + (arc == freeArc ? 0 : newRule);
        }
    }
}
