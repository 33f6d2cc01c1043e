using System.Runtime.CompilerServices;
using Earc.Engine.Planning;
using Earc.Kernels.Graphs;

namespace Earc.Engine.Search;

/// <summary>Routes each destination by one tree: one Dijkstra run serves all its demands, and one rule at each router.</summary>
internal sealed partial class TreeRerouter : Rerouter
{
    // Below this, a difference of penalties or costs is rounding.
    private const double Epsilon = 1e-12;

    private readonly Tree[] trees;
    private readonly Tree?[] backups;
    private readonly bool[] isChanged;
    private readonly int[] destinations;
    private readonly CsrGraph incoming;
    private readonly Dijkstra dijkstra;
    private readonly (int Hops, double Delay)[] reach;
    private readonly bool entryPerDemand;
    private Tree sapling;
    private long work;

    public TreeRerouter(SearchModel model, SplitMix random, SolveContext context)
        : base(model, model.Problem.Wildcards == Wildcards.All ? model.Destinations.Length : model.Problem.Demands.Length, random, context)
    {
        int n = Problem.NodeCount;
        destinations = [.. model.Destinations];
        (trees, backups, isChanged) = (new Tree[n], new Tree?[n], new bool[n]);
        foreach (int destination in destinations)
        {
            trees[destination] = new Tree(n);
        }

        sapling = new Tree(n);
        incoming = new CsrGraph(n, Problem.ArcCount);
        dijkstra = new Dijkstra(n);
        reach = new (int, double)[n];
        marks = new Mark[n];
        pending = new int[n];
        entryPerDemand = Problem.Wildcards != Wildcards.All;
    }

    public override long Work => work;

    protected override double PathExcess
    {
        get
        {
            double excess = 0;
            for (int i = 0; Problem.HasPathLimits && i < destinations.Length; i++)
            {
                excess += trees[destinations[i]].Excess;
            }

            return excess;
        }
    }

    public override IRoutes Snapshot()
    {
        work += (long)destinations.Length * trees.Length / 8;
        return new TreeRoutes(Problem, Array.ConvertAll(trees, tree => tree is null ? [] : Array.ConvertAll(tree.Hops, hop => hop.Arc)));
    }

    protected override void UseAwakeArcs()
    {
        base.UseAwakeArcs();
        incoming.Fill(Problem.Incoming, Awake);
        work += Problem.ArcCount;
    }

    protected override void RouteAll(IRoutes? routes)
    {
        Random.Shuffle<int>(destinations);
        foreach (int destination in destinations)
        {
            trees[destination].Hops.AsSpan().Clear();
            if (routes is null)
            {
                GrowAroundPressure(destination);
            }
            else
            {
                GrowAlong(destination, routes);
            }

            (trees[destination], sapling) = (sapling, trees[destination]);
            Carry(trees[destination], +1);
        }
    }

    protected override void Evacuate(ReadOnlySpan<int> arcs)
    {
        Random.Shuffle<int>(destinations);
        foreach (int destination in destinations)
        {
            work += 1 + (arcs.Length / 4);
            foreach (int arc in arcs)
            {
                int node = Problem.Tail[arc];
                if (trees[destination].Hops[node].Arc == arc && !TryShift(destination, node, Aim.Escape))
                {
                    Carry(trees[destination], -1);
                    GrowAroundPressure(destination);
                    Transplant(destination);
                    Carry(trees[destination], +1);
                }
            }
        }
    }

    // Rounds take turns: whole trees regrown, which can reach far, then single branches, which pack closely.
    protected override void Relieve(int round)
    {
        Random.Shuffle<int>(destinations);
        foreach (int destination in destinations)
        {
            if ((round % 2 == 0 || trees[destination].Excess > 0) && IsHot(destination))
            {
                Tree tree = trees[destination];
                Carry(tree, -1);
                GrowAroundPressure(destination);
                if (PenaltyOf(sapling) <= PenaltyOf(tree) + Epsilon)
                {
                    Transplant(destination);
                }

                Carry(trees[destination], +1);
            }
            else if (IsHot(destination))
            {
                ShiftBranches(destination, Aim.Relieve);
            }
        }
    }

    protected override void ShortenPaths()
    {
        foreach (int destination in destinations)
        {
            Tree tree = trees[destination];
            Carry(tree, -1);
            Grow(destination, new FixedWeights(Model.Cheapest));
            bool fits = PenaltyOf(sapling) == 0;
            if (fits && CostOf(sapling) < CostOf(tree))
            {
                Transplant(destination);
            }

            Carry(trees[destination], +1);
            if (!fits)
            {
                ShiftBranches(destination, Aim.Shorten);
            }
        }
    }

    protected override void ForgetChanges() => isChanged.AsSpan().Clear();

    protected override void UndoChanges()
    {
        foreach (int destination in destinations)
        {
            if (isChanged[destination])
            {
                (trees[destination], backups[destination]) = (backups[destination]!, trees[destination]);
            }
        }

        ForgetChanges();
    }

    private bool IsHot(int destination)
    {
        Hop[] hops = trees[destination].Hops;
        work += 1 + (Usage.HotArcs.Length / 4);
        foreach (int arc in Usage.HotArcs)
        {
            int node = Problem.Tail[arc];
            if (hops[node].Arc == arc && hops[node].Demands > 0 && (Usage.IsOverloaded(arc) || Usage.IsOverfull(node)))
            {
                return true;
            }
        }

        return trees[destination].Excess > 0;
    }

    /// <summary>Grows the sapling away from full arcs and tables, but less so if that makes a path too long.</summary>
    private void GrowAroundPressure(int destination)
    {
        Hop[] old = trees[destination].Hops;
        Grow(destination, new PressureWeights(this, old, Problem.HasPathLimits ? Model.Quickest : Model.Cheapest, LengthShare));
        if (sapling.Excess > 0)
        {
            Grow(destination, new PressureWeights(this, old, Model.Quickest, 1));
        }

        if (sapling.Excess > 0)
        {
            Grow(destination, new FixedWeights(Model.Quickest));
        }
    }

    private void Grow<TWeights>(int destination, TWeights weights)
        where TWeights : struct, IArcWeights, allows ref struct
    {
        ReadOnlySpan<int> order = dijkstra.Explore(incoming, destination, weights);
        ReadOnlySpan<Edge> via = dijkstra.Via;
        Hop[] hops = Seed(destination);
        for (int i = order.Length - 1; i > 0; i--)
        {
            (int arc, int parent) = via[order[i]];
            ref Hop hop = ref hops[order[i]];
            ref Hop onward = ref hops[parent];
            hop.Arc = arc;
            onward.Volume += hop.Volume;
            onward.Demands += hop.Demands;
        }

        hops[destination] = new Hop { Arc = -1 };
        sapling.Excess = ExcessOf(destination, hops);
        work += 2 * hops.Length;
    }

    /// <summary>Grows the sapling along given routes. Where they part ways the last wins, and so the result is still a tree.</summary>
    private void GrowAlong(int destination, IRoutes routes)
    {
        Grow(destination, new FixedWeights(Model.Cheapest));
        Hop[] hops = sapling.Hops;
        foreach (int demand in Model.DemandsTo(destination))
        {
            foreach (int arc in routes.Path(demand, pending))
            {
                hops[Problem.Tail[arc]].Arc = arc;
            }
        }

        foreach (ref Hop hop in hops.AsSpan())
        {
            (hop.Volume, hop.Demands) = (0, 0);
        }

        foreach (int index in Model.DemandsTo(destination))
        {
            Demand demand = Problem.Demands[index];
            for (int node = demand.Source; node != destination; node = Problem.Head[hops[node].Arc], work++)
            {
                hops[node].Volume += demand.Volume;
                hops[node].Demands++;
            }
        }

        sapling.Excess = ExcessOf(destination, hops);
    }

    private Hop[] Seed(int destination)
    {
        Hop[] hops = sapling.Hops;
        hops.AsSpan().Fill(new Hop { Arc = -1 });
        foreach (int index in Model.DemandsTo(destination))
        {
            ref readonly Demand demand = ref Problem.Demands[index];
            (hops[demand.Source].Volume, hops[demand.Source].Demands) = (demand.Volume, 1);
        }

        return hops;
    }

    /// <summary>Puts the sapling in a tree's place, and keeps the first tree replaced since the last commit.</summary>
    private void Transplant(int destination)
    {
        (trees[destination], sapling) = (sapling, trees[destination]);
        if (!isChanged[destination])
        {
            isChanged[destination] = true;
            (backups[destination], sapling) = (sapling, backups[destination] ?? new Tree(trees.Length));
        }
    }

    /// <summary>Adds a tree's traffic to the network, or with -1 takes it off.</summary>
    private void Carry(Tree tree, int sign)
    {
        (Usage usage, double[] lengths) = (Usage, Model.Length);
        double length = 0;
        foreach (ref readonly Hop hop in tree.Hops.AsSpan())
        {
            if (hop.Demands > 0)
            {
                usage.AddLoad(hop.Arc, sign * hop.Volume);
                length += lengths[hop.Arc] * hop.Demands;
                if (usage.TablesBind)
                {
                    usage.AddEntries(hop.Arc, sign * EntriesFor(hop.Demands));
                }
            }
        }

        Length += sign * length;
    }

    /// <summary>What a tree that is not being carried would add to the priced violation.</summary>
    private double PenaltyOf(Tree tree)
    {
        double penalty = tree.Excess;
        foreach (ref readonly Hop hop in tree.Hops.AsSpan())
        {
            penalty += hop.Demands > 0 ? Usage.Penalty(hop.Arc, hop.Volume, EntriesFor(hop.Demands)) : 0;
        }

        work += trees.Length / 4;
        return penalty;
    }

    private double CostOf(Tree tree)
    {
        double cost = 0;
        foreach (ref readonly Hop hop in tree.Hops.AsSpan())
        {
            cost += hop.Demands > 0 ? Model.Cost(hop.Arc, hop.Volume, hop.Demands) : 0;
        }

        return cost;
    }

    private double ExcessOf(int destination, Hop[] hops)
    {
        if (!Problem.HasPathLimits)
        {
            return 0;
        }

        reach.AsSpan().Fill((-1, 0));
        reach[destination] = (0, 0);
        double excess = 0;
        foreach (int index in Model.DemandsTo(destination))
        {
            // Climb to a node whose reach is known, then fill in the way back down.
            ref readonly Demand demand = ref Problem.Demands[index];
            int node = demand.Source, depth = 0;
            for (; reach[node].Hops < 0; node = Problem.Head[hops[node].Arc])
            {
                pending[depth++] = node;
            }

            (int count, double delay) = reach[node];
            while (--depth >= 0)
            {
                reach[pending[depth]] = (++count, delay += Problem.Delay[hops[pending[depth]].Arc]);
            }

            excess += ExcessOf(demand, count, delay);
        }

        work += hops.Length / 2;
        return excess;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EntriesFor(int demands) => entryPerDemand ? demands : Math.Min(demands, 1);

    /// <summary>How much a router will forward is not known before the tree is, so what it forwarded in the old tree stands in.</summary>
    private readonly ref struct PressureWeights(TreeRerouter owner, Hop[] old, double[] lengths, double lengthShare) : IArcWeights
    {
        private readonly Usage usage = owner.Usage;
        private readonly int[] tail = owner.Problem.Tail;

        public void Visit(int node)
        {
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Of(int arc)
        {
            ref readonly Hop hop = ref old[tail[arc]];
            double weight = (lengthShare * lengths[arc]) + usage.LoadPressure(arc, hop.Volume);
            return usage.TablesBind && !usage.IsDefault(arc) ? weight + (usage.Spread(arc) * usage.RulePressure(tail[arc], owner.EntriesFor(Math.Max(hop.Demands, 1)))) : weight;
        }
    }
}
