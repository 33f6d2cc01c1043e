using Earc.Engine.Tables;

namespace Earc.Engine.Planning;

internal static class CompressorExtensions
{
    /// <summary>Compresses one router's flows into rules that the caller owns.</summary>
    public static Rule[] ToRules(this ICompressor compressor, ReadOnlySpan<Rule> flows, SolveContext context)
    {
        RuleList list = compressor.Compress(Table.Create(flows), context).Rules;
        ReadOnlySpan<int> sources = list.Sources, destinations = list.Destinations, ports = list.Ports;
        var rules = new Rule[list.Count];
        for (int i = 0; i < rules.Length; i++)
        {
            rules[i] = new Rule(sources[i], destinations[i], ports[i]);
        }

        list.Release();
        return rules;
    }
}
