using Earc.Engine;

namespace Earc.Generation;

/// <summary>
/// Seeded tables over sources and destinations 0 to nodes - 1, with ports drawn evenly. Rules come by source, then
/// destination, and the time follows their number, not the number of pairs.
/// </summary>
internal static class RandomTables
{
    public const int MaxRules = 100_000_000;

    /// <summary>The paper's random table: each pair has a rule with probability <paramref name="density"/>.</summary>
    public static Table Create(int nodes, int ports, double density, int seed) =>
        Table.Create([.. ByDensity(nodes, ports, density, seed)]);

    public static IEnumerable<Rule> ByDensity(int nodes, int ports, double density, int seed)
    {
        long pairs = PairsOf(nodes, ports);
        Require.That(density is >= 0 and <= 1, "density must be from 0 to 1");
        Require.That(density * pairs <= MaxRules, $"that would be over {MaxRules} rules: lower the density or the nodes");
        return WithPorts(Sampling.EachWith(density, pairs, new SplitMix(seed)), nodes, ports, seed);
    }

    /// <summary>Exactly <paramref name="rules"/> different pairs.</summary>
    public static IEnumerable<Rule> ByCount(int nodes, int ports, int rules, int seed)
    {
        long pairs = PairsOf(nodes, ports);
        Require.That(rules is >= 0 and <= MaxRules, $"rules must be from 0 to {MaxRules}");
        Require.That(rules <= pairs, $"{nodes} nodes have only {pairs} pairs, too few for {rules} rules");
        return WithPorts(Sampling.Exactly(rules, pairs, new SplitMix(seed)), nodes, ports, seed);
    }

    private static long PairsOf(int nodes, int ports)
    {
        Require.That(nodes >= 1 && ports >= 1, "nodes and ports must be at least 1");
        return (long)nodes * nodes;
    }

    private static IEnumerable<Rule> WithPorts(IEnumerable<long> pairs, int nodes, int ports, int seed)
    {
        var random = new SplitMix(seed, stream: 1);
        foreach (long pair in pairs)
        {
            (long source, long destination) = Math.DivRem(pair, nodes);
            yield return new Rule((int)source, (int)destination, random.Below(ports));
        }
    }
}
