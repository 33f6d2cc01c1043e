using System.Runtime.CompilerServices;
using Earc.Engine.Planning;

namespace Earc.Engine.Routing;

/// <summary>One router's table as the routing module fills it: the last compression, and exact rules added since.</summary>
internal sealed class RouterTable(int nodeCount, int limit, double beta)
{
    private WildcardIndex wildcards = new(nodeCount);
    private Rule[] flows = new Rule[16];
    private int flowCount;
    private Rule[] compressed = [];
    private int compressedFlows;
    private bool isSaturated;

    public int Size { get; private set; }

    /// <summary>What one more rule adds to an arc's weight: β times the share in use, or infinity when full.</summary>
    public double NewRuleWeight { get; private set; }

    /// <summary>Every flow that the router forwards, as an exact rule.</summary>
    public ReadOnlySpan<Rule> Flows => flows.AsSpan(0, flowCount);

    public void Clear()
    {
        if (compressed.Length > 0)
        {
            wildcards.Clear();
        }

        (flowCount, compressed, compressedFlows, isSaturated) = (0, [], 0, false);
        Resize(0);
    }

    /// <summary>The arc on which a wildcard already sends a pair, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FreeArc(int source, int destination) => wildcards.FirstMatch(source, destination).Port;

    /// <summary>Adds a flow, and returns whether that filled a table which compression may still shrink.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(Rule flow)
    {
        if (flowCount == flows.Length)
        {
            Array.Resize(ref flows, 2 * flowCount);
        }

        flows[flowCount++] = flow;
        if (FreeArc(flow.Source, flow.Destination) == flow.Port)
        {
            return false;
        }

        Resize(Size + 1);
        return Size >= limit && !isSaturated;
    }

    /// <summary>Takes a compression of all its flows, unless that is no smaller; then it never asks again.</summary>
    public void Offer(Rule[] rules)
    {
        // A table of one rule gains nothing in size, but a wildcard is all that lets it carry a second flow.
        if (rules.Length >= Size && compressed.Length + rules.Length > 1)
        {
            isSaturated = true;
            return;
        }

        (compressed, compressedFlows) = (rules, flowCount);
        wildcards.Clear();
        for (int rank = 0; rank < rules.Length; rank++)
        {
            if (rules[rank].Source == Rule.Any || rules[rank].Destination == Rule.Any)
            {
                wildcards.Add(rules[rank], rank);
            }
        }

        Resize(rules.Length);
    }

    public Rule[] ToRules() => [.. flows[compressedFlows..flowCount].Where(flow => FreeArc(flow.Source, flow.Destination) != flow.Port), .. compressed];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Resize(int size)
    {
        Size = size;
        NewRuleWeight = size >= limit ? double.PositiveInfinity : limit == PlanProblem.Unlimited ? 0 : beta * size / limit;
    }
}
