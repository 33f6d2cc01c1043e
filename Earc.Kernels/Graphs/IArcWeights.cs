namespace Earc.Kernels.Graphs;

/// <summary>Arc lengths worked out during a search. Implement it on a struct, so that both calls inline.</summary>
internal interface IArcWeights
{
    /// <summary>Called before the arcs of a node are asked for, to do once what they share.</summary>
    void Visit(int node);

    /// <summary>The arc's length: not negative, or infinity when it cannot be used.</summary>
    double Of(int arc);
}

/// <summary>Lengths read from an array.</summary>
internal readonly struct FixedWeights(double[] lengths) : IArcWeights
{
    public void Visit(int node)
    {
    }

    public double Of(int arc) => lengths[arc];
}

/// <summary>Every arc has length 1, so that distance counts hops.</summary>
internal readonly struct UnitWeights : IArcWeights
{
    public void Visit(int node)
    {
    }

    public double Of(int arc) => 1;
}
