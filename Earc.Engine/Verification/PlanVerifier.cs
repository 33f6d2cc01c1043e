using System.Collections.Immutable;

namespace Earc.Engine.Verification;

/// <summary>Checks a plan against its own network and options by forwarding packets. It uses nothing that the solvers use.</summary>
internal sealed class PlanVerifier
{
    private const int MaxListed = 100;
    private const double LimitTolerance = 1e-9;

    private readonly Plan plan;
    private readonly PlanOptions options;
    private readonly ImmutableArray<Node> nodes;
    private readonly ImmutableArray<Arc> arcs;
    private readonly FirstMatch[] routers;
    private readonly (int From, int To, double DelayMs, bool IsAwake)[] wires;
    private readonly double[] loads;
    private readonly List<string> violations = [];
    private int violationCount;

    private PlanVerifier(Plan plan)
    {
        (this.plan, options, nodes, arcs) = (plan, plan.Options, plan.Network.Nodes, plan.Network.Arcs);
        routers = [.. plan.Tables.Select(table => new FirstMatch(table.AsSpan(), nodes.Length))];
        wires = [.. arcs.Select((arc, index) => (arc.From, arc.To, arc.DelayMs, plan.Awake[index]))];
        loads = new double[arcs.Length];
    }

    private enum Fate
    {
        Arrives,
        Loops,
        Dropped,
    }

    /// <param name="plan">The plan to check.</param>
    /// <param name="probeIdlePairs">Whether to follow the pairs without a demand too, and count those that would be lost.</param>
    public static VerificationResult Verify(Plan plan, bool probeIdlePairs)
    {
        var verifier = new PlanVerifier(plan);
        verifier.CheckTables();
        verifier.CheckDemands();
        verifier.CheckArcs();
        verifier.CheckSummary();
        if (plan.Options.SurviveLinkFailure)
        {
            foreach ((string link, Demand demand) in new FailureCheck(plan).Cuts())
            {
                verifier.Violate($"the failure of link {link} cuts {verifier.Name(demand)}, which the whole network would still connect");
            }
        }

        (int looping, int dropped) = probeIdlePairs || plan.Options.ConnectAll ? verifier.ProbeIdlePairs() : (0, 0);
        if (plan.Options.ConnectAll && looping + dropped > 0)
        {
            verifier.Violate($"the plan was to connect all pairs, but {looping + dropped} of them do not arrive");
        }

        return new VerificationResult([.. verifier.violations], verifier.violationCount, looping, dropped);
    }

    private static bool Close(double a, double b) => Math.Abs(a - b) <= Math.Max(1e-9, 1e-6 * Math.Max(Math.Abs(a), Math.Abs(b)));

    private void CheckTables()
    {
        for (int node = 0; node < nodes.Length; node++)
        {
            ImmutableArray<Rule> table = plan.Tables[node];
            if ((nodes[node].Rules ?? options.Rules) - options.Reserve is { } limit && table.Length > Math.Max(limit, 0))
            {
                Violate($"router {nodes[node].Id} has {table.Length} rules, and its limit is {limit}");
            }

            foreach ((int position, Rule rule) in table.Index())
            {
                int wildcards = (rule.Source == Rule.Any ? 1 : 0) + (rule.Destination == Rule.Any ? 1 : 0);
                string? fault =
                    (uint)rule.Port >= arcs.Length || arcs[rule.Port].From != node ? "names an arc that does not leave it"
                    : !plan.Awake[rule.Port] ? $"names the sleeping arc {Name(arcs[rule.Port])}"
                    : (options.Compression, wildcards) is (CompressionMethod.None, > 0) or (CompressionMethod.DefaultPort, 1) ? "has a wildcard that the plan's compression forbids"
                    : null;
                if (fault is not null)
                {
                    Violate($"rule {position + 1} of router {nodes[node].Id} {fault}");
                }
            }
        }
    }

    private void CheckDemands()
    {
        (int mostHops, double mostDelay) = (0, 0);
        foreach (Demand demand in plan.Network.Demands)
        {
            (Fate fate, int node, int hops, double delay) = Forward(demand);
            if (fate != Fate.Arrives)
            {
                Violate($"{Name(demand)} {(fate == Fate.Loops ? "loops" : "is dropped")} at {nodes[node].Id}");
                continue;
            }

            (mostHops, mostDelay) = (Math.Max(mostHops, hops), Math.Max(mostDelay, delay));
            if (hops > options.MaxHops || (demand.MaxHops > 0 && hops > demand.MaxHops))
            {
                Violate($"{Name(demand)} takes {hops} hops, more than its limit");
            }

            if (delay > options.MaxDelayMs + LimitTolerance)
            {
                Violate($"{Name(demand)} takes {delay:0.###} ms, and the limit is {options.MaxDelayMs}");
            }
        }

        // A plan need not state these two.
        CheckFigure("maxHops", plan.Summary.MaxHops, mostHops, plan.Summary.MaxHops == 0 || plan.Summary.MaxHops == mostHops);
        CheckFigure("maxDelayMs", plan.Summary.MaxDelayMs, mostDelay, plan.Summary.MaxDelayMs == 0 || Close(plan.Summary.MaxDelayMs, mostDelay));
    }

    private (Fate Fate, int Node, int Hops, double Delay) Forward(Demand demand)
    {
        (int node, int hops, double delay, int landmark) = (demand.Source, 0, 0, demand.Source);
        while (node != demand.Destination)
        {
            int arc = routers[node].ArcFor(demand.Source, demand.Destination);
            if ((uint)arc >= wires.Length || wires[arc].From != node || !wires[arc].IsAwake)
            {
                return (Fate.Dropped, node, hops, delay);
            }

            loads[arc] += demand.Volume;
            (node, hops, delay) = (wires[arc].To, hops + 1, delay + wires[arc].DelayMs);

            // Brent's method: a loop comes back to a landmark that is moved after 1, 2, 4, ... hops.
            if (node == landmark)
            {
                return (Fate.Loops, node, hops, delay);
            }

            landmark = int.IsPow2(hops) ? node : landmark;
        }

        return (Fate.Arrives, node, hops, delay);
    }

    private void CheckArcs()
    {
        var stateOfLink = new Dictionary<string, bool>(StringComparer.Ordinal);
        foreach ((int index, Arc arc) in arcs.Index())
        {
            bool awake = plan.Awake[index];
            if (loads[index] > arc.Capacity * options.MaxUtilization * (1 + LimitTolerance))
            {
                Violate($"arc {Name(arc)} is overloaded: it carries {loads[index]:G9}, and may carry {arc.Capacity * options.MaxUtilization:G9}");
            }

            if (!Close(loads[index], plan.Loads[index]))
            {
                Violate($"arc {Name(arc)} carries {loads[index]:G9}, not the {plan.Loads[index]:G9} stated");
            }

            if (arc.KeepAwake && !awake)
            {
                Violate($"arc {Name(arc)} sleeps, but must stay awake");
            }

            if (options.Sleep == SleepMode.Links && !stateOfLink.TryAdd(arc.Link, awake) && stateOfLink[arc.Link] != awake)
            {
                Violate($"link {arc.Link} sleeps in one direction only");
            }
        }
    }

    private void CheckSummary()
    {
        PlanSummary stated = plan.Summary;
        int active = plan.Awake.Count(awake => awake);
        int mostRules = plan.Tables.Select(table => table.Length).DefaultIfEmpty().Max();
        double savings = arcs.IsEmpty ? 0 : 100.0 * (arcs.Length - active) / arcs.Length;
        double[] use = [.. arcs.Select((arc, index) => loads[index] / arc.Capacity)];
        double power = arcs.Select((arc, index) => plan.Awake[index] ? (arc.PowerOn ?? options.PowerOn) + ((arc.PowerMax ?? options.PowerMax) * use[index]) : 0).Sum();

        CheckFigure("activeArcs", stated.ActiveArcs, active, stated.ActiveArcs == active);
        CheckFigure("maxRules", stated.MaxRules, mostRules, stated.MaxRules == mostRules);
        CheckFigure("power", stated.Power, power, Close(stated.Power, power));

        // Shares may be stated rounded.
        CheckFigure("savingsPercent", stated.SavingsPercent, savings, Math.Abs(stated.SavingsPercent - savings) < 0.006);
        CheckFigure("maxUtilization", stated.MaxUtilization, use.DefaultIfEmpty().Max(), Math.Abs(stated.MaxUtilization - use.DefaultIfEmpty().Max()) < 1e-4);
        if (stated.LowerBound > stated.Power * (1 + LimitTolerance))
        {
            Violate($"the lower bound {stated.LowerBound} is above the power {stated.Power}");
        }
        else if (stated.Status == SolveStatus.Optimal && !Close(stated.LowerBound, stated.Power))
        {
            Violate($"the plan is called optimal, but its lower bound {stated.LowerBound} is below its power {stated.Power}");
        }
    }

    private void CheckFigure(string name, double stated, double measured, bool agrees)
    {
        if (!agrees)
        {
            Violate($"the summary gives {name} as {stated:G9}, but it is {measured:G9}");
        }
    }

    private (int Looping, int Dropped) ProbeIdlePairs()
    {
        int n = nodes.Length;
        var listed = new System.Collections.BitArray(n * n);
        foreach (Demand demand in plan.Network.Demands)
        {
            listed[(demand.Source * n) + demand.Destination] = true;
        }

        (int looping, int dropped) = (0, 0);
        for (int pair = 0; pair < n * n; pair++)
        {
            Fate fate = listed[pair] ? Fate.Arrives : Forward(new Demand(pair / n, pair % n, 0)).Fate;
            looping += fate == Fate.Loops ? 1 : 0;
            dropped += fate == Fate.Dropped ? 1 : 0;
        }

        return (looping, dropped);
    }

    private string Name(Demand demand) => $"the demand from {nodes[demand.Source].Id} to {nodes[demand.Destination].Id}";

    private string Name(Arc arc) => $"{nodes[arc.From].Id} -> {nodes[arc.To].Id} (link {arc.Link})";

    private void Violate(FormattableString message)
    {
        if (violationCount++ < MaxListed)
        {
            violations.Add(FormattableString.Invariant(message));
        }
    }
}
