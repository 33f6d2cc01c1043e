using Earc.Engine.Planning;
using Earc.Engine.Tables;

namespace Earc.Engine.Search;

/// <summary>Turns routes into each router's compressed table.</summary>
internal static class TableBuilder
{
    // All routers together forward tens of millions of flows on a large network, so only some are listed at a time.
    private const int FlowsAtOnce = 8 << 20;

    public static Rule[][] Build(PlanProblem problem, Candidate plan, ICompressor? compressor, SolveContext context)
    {
        int[] flowCounts = new int[problem.NodeCount], buffer = new int[problem.NodeCount];
        for (int demand = 0; demand < problem.Demands.Length; demand++)
        {
            foreach (int arc in plan.Routes.Path(demand, buffer))
            {
                flowCounts[problem.Tail[arc]]++;
            }
        }

        var tables = new Rule[problem.NodeCount][];
        var flows = new Rule[Math.Min(flowCounts.Sum(count => (long)count), Math.Max(FlowsAtOnce, flowCounts.DefaultIfEmpty().Max()))];
        SolveContext single = context.Nested with { Threads = 1 };
        for (int first = 0; first < problem.NodeCount;)
        {
            context.Report("compressing tables", (double)first / problem.NodeCount, plan.Score.Power);
            int[] ends = new int[problem.NodeCount];
            int last = first;
            for (int used = 0; last < problem.NodeCount && used + flowCounts[last] <= flows.Length; used += flowCounts[last++])
            {
                ends[last] = used;
            }

            ListFlows(problem, plan.Routes, first..last, flows, ends);
            context.ForEach(last - first, offset =>
            {
                int node = first + offset;
                Span<Rule> own = flows.AsSpan((ends[node] - flowCounts[node])..ends[node]);
                tables[node] = compressor is null || own.IsEmpty ? own.ToArray() : Smallest(problem, own, plan.Tables?[node], compressor, single);
            });
            first = last;
        }

        return tables;
    }

    private static void ListFlows(PlanProblem problem, IRoutes routes, Range nodes, Rule[] flows, int[] next)
    {
        int[] buffer = new int[problem.NodeCount], tail = problem.Tail;
        (int first, int count) = nodes.GetOffsetAndLength(problem.NodeCount);
        for (int index = 0; index < problem.Demands.Length; index++)
        {
            (int source, int destination, _) = problem.Demands[index];
            foreach (int arc in routes.Path(index, buffer))
            {
                if ((uint)(tail[arc] - first) < count)
                {
                    flows[next[tail[arc]]++] = new Rule(source, destination, arc);
                }
            }
        }
    }

    // The routes were fitted to a table of a known form, which stands in wherever the compressor would not fit.
    private static Rule[] Smallest(PlanProblem problem, ReadOnlySpan<Rule> flows, Rule[]? known, ICompressor compressor, SolveContext context)
    {
        Rule[] compressed = compressor.ToRules(flows, context);
        bool fits = compressed.Length <= problem.RuleLimit[problem.Tail[flows[0].Port]];
        return fits ? compressed : known ?? ByDestination(flows.ToArray());
    }

    /// <summary>The smallest table of exact rules, destination wildcards and a default: no larger than the one that <see cref="Usage"/> counts.</summary>
    private static Rule[] ByDestination(Rule[] flows)
    {
        ILookup<int, Rule> columns = flows.ToLookup(flow => flow.Destination);
        return flows.Select(flow => flow.Port).Distinct().Select(WithDefault).MinBy(table => table.Length)!;

        Rule[] WithDefault(int fallback)
        {
            List<Rule> exact = [], wildcards = [];
            foreach (IGrouping<int, Rule> column in columns)
            {
                (int port, _) = column.CountBy(flow => flow.Port).MaxBy(use => use.Value + (use.Key == fallback ? 1 : 0));
                exact.AddRange(column.Where(flow => flow.Port != port));
                wildcards.AddRange(port == fallback ? [] : [new Rule(Rule.Any, column.Key, port)]);
            }

            return [.. exact, .. wildcards, new Rule(Rule.Any, Rule.Any, fallback)];
        }
    }
}
