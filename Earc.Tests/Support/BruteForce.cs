using System.Numerics;

namespace Earc.Tests.Support;

/// <summary>The true optima of tiny cases, by trying everything. It reads only the public model, and shares no logic with any solver.</summary>
internal static class BruteForce
{
    /// <summary>The fewest rules that send every listed pair to its port. For up to 63 rules on about a dozen sources and destinations.</summary>
    public static int SmallestTable(IReadOnlyList<Rule> rules, CompressionMethod method = CompressionMethod.Exact)
    {
        long[] Masks(Func<Rule, int> field) => [.. rules.Index().GroupBy(rule => field(rule.Item)).Select(group => group.Sum(rule => 1L << rule.Index))];
        long all = (1L << rules.Count) - 1;
        long[] ports = Masks(rule => rule.Port);
        long[] wildcards = method switch
        {
            CompressionMethod.None => [],
            CompressionMethod.DefaultPort => [all],
            _ => [all, .. Masks(rule => rule.Source), .. Masks(rule => rule.Destination)],
        };
        var known = new Dictionary<long, int>();
        return Smallest(all);

        // The next wildcard decides every pair that it matches and no earlier one did. Those of another port need an exact rule.
        int Smallest(long left)
        {
            if (!known.TryGetValue(left, out int best))
            {
                best = BitOperations.PopCount((ulong)left);
                foreach (long matched in wildcards.Select(wildcard => wildcard & left).Where(matched => matched != 0))
                {
                    best = Math.Min(best, 1 + ports.Min(port => BitOperations.PopCount((ulong)(matched & ~port))) + Smallest(left & ~matched));
                }

                known[left] = best;
            }

            return best;
        }
    }

    /// <summary>The least power of any plan within every limit, or null when there is none. For up to 16 arcs and about 8 demands.</summary>
    public static double? LeastPower(Network network, PlanOptions options)
    {
        Arc[] arcs = [.. network.Arcs];
        List<Demand> demands = [.. network.Demands.Select(demand => demand with { Volume = demand.Volume * options.Scale })];
        IEnumerable<int> nodes = Enumerable.Range(0, network.Nodes.Length);
        demands.AddRange(
            from s in nodes
            from t in nodes
            where options.ConnectAll && s != t && !network.Demands.Any(demand => demand.Source == s && demand.Destination == t)
            select new Demand(s, t, 0));

        double[] idlePower = LeastIdlePower(arcs, demands, options);
        List<int[]>[] paths = [.. demands.Select(demand => Paths(arcs, demand, options, [], demand.Source).ToList())];
        List<Rule>[] flows = [.. nodes.Select(_ => new List<Rule>())];
        double best = double.PositiveInfinity;
        Route(0, 0, new double[arcs.Length]);
        return double.IsFinite(best) ? best : null;

        // Power, loads and tables only grow with each demand, so a partial routing that fails stays failed.
        void Route(int index, int used, double[] loads)
        {
            double power = idlePower[used] + arcs.Select((arc, a) => (arc.PowerMax ?? options.PowerMax) * loads[a] / arc.Capacity).Sum();
            if (power >= best || arcs.Where((arc, a) => loads[a] > arc.Capacity * options.MaxUtilization * (1 + 1e-10)).Any() || !nodes.All(Fits))
            {
                return;
            }

            if (index == demands.Count)
            {
                best = power;
                return;
            }

            Demand demand = demands[index];
            foreach (int[] path in paths[index])
            {
                Array.ForEach(path, a => flows[arcs[a].From].Add(new Rule(demand.Source, demand.Destination, a)));
                Route(index + 1, used | path.Sum(a => 1 << a), [.. loads.Select((load, a) => path.Contains(a) ? load + demand.Volume : load)]);
                Array.ForEach(path, a => flows[arcs[a].From].RemoveAt(flows[arcs[a].From].Count - 1));
            }
        }

        bool Fits(int node) =>
            (network.Nodes[node].Rules ?? options.Rules) - options.Reserve is not { } limit
            || flows[node].Count <= Math.Max(0, limit)
            || SmallestTable(flows[node], options.Compression ?? CompressionMethod.Search) <= limit;
    }

    private static IEnumerable<int[]> Paths(Arc[] arcs, Demand demand, PlanOptions options, int[] path, int node)
    {
        if (path.Length > options.MaxHops || (demand.MaxHops > 0 && path.Length > demand.MaxHops) || path.Sum(a => arcs[a].DelayMs) > options.MaxDelayMs + 1e-10)
        {
            return [];
        }

        return node == demand.Destination ? [path] : Enumerable.Range(0, arcs.Length)
            .Where(a => arcs[a].From == node && path.All(earlier => arcs[earlier].From != arcs[a].To))
            .SelectMany(a => Paths(arcs, demand, options, [.. path, a], arcs[a].To));
    }

    /// <summary>For each set of arcs, as bits, the least idle power of an allowed set of awake arcs that holds it.</summary>
    private static double[] LeastIdlePower(Arc[] arcs, List<Demand> demands, PlanOptions options)
    {
        int all = (1 << arcs.Length) - 1, pinned = arcs.Select((arc, a) => arc.KeepAwake ? 1 << a : 0).Sum();
        int[] links = [.. arcs.Index().GroupBy(arc => arc.Item.Link).Select(link => link.Sum(arc => 1 << arc.Index))];
        (int Link, Demand Demand)[] promises =
            [.. from link in links from demand in demands where options.SurviveLinkFailure && Connects(arcs, all & ~link, demand) select (link, demand)];

        double[] power = new double[all + 1];
        for (int awake = all; awake >= 0; awake--)
        {
            bool isAllowed = (awake & pinned) == pinned
                && (options.Sleep == SleepMode.Arcs || links.All(link => (awake & link) == 0 || (awake & link) == link))
                && promises.All(promise => Connects(arcs, awake & ~promise.Link, promise.Demand));
            double own = isAllowed ? 0 : double.PositiveInfinity, larger = double.PositiveInfinity;
            for (int a = 0; a < arcs.Length; a++)
            {
                bool isAwake = (awake >> a & 1) == 1;
                own += isAwake ? arcs[a].PowerOn ?? options.PowerOn : 0;
                larger = isAwake ? larger : Math.Min(larger, power[awake | (1 << a)]);
            }

            power[awake] = Math.Min(own, larger);
        }

        return power;
    }

    private static bool Connects(Arc[] arcs, int awake, Demand demand)
    {
        int reached = 1 << demand.Source;
        for (int before = 0; reached != before;)
        {
            before = reached;
            for (int a = 0; a < arcs.Length; a++)
            {
                reached |= (awake >> a & reached >> arcs[a].From & 1) << arcs[a].To;
            }
        }

        return (reached >> demand.Destination & 1) == 1;
    }
}
