using Earc.Engine.Tables.Greedy;
using Earc.Engine.Tables.Layouts;

namespace Earc.Engine.Tables;

/// <summary>The paper's Comp-Greedy: again and again, a wildcard on the line whose commonest port has the largest share.</summary>
internal sealed class GreedyCompressor : OrderCompressor
{
    private const int StepsBetweenStopChecks = 256;

    public static WildcardOrder Order(Layout layout, SolveContext context)
    {
        IGreedyLines lines = layout is DenseLayout dense ? new DenseGreedyLines(dense) : new SparseGreedyLines((SparseLayout)layout);
        var wildcards = new List<Wildcard>();
        int size = layout.Count;
        while (lines.TryTakeBest(out Wildcard wildcard, out int covered))
        {
            wildcards.Add(wildcard);
            size -= covered - 1;
            if (wildcards.Count % StepsBetweenStopChecks == 0 && context.ShouldStop)
            {
                break;
            }
        }

        // The default replaces the uncovered rules of its port, and the wildcards of that port which end the list.
        int[] saved = new int[layout.Ports];
        lines.CountUncovered(saved);
        int trailing = 0;
        while (trailing < wildcards.Count && wildcards[^(trailing + 1)].Port == wildcards[^1].Port)
        {
            saved[wildcards[^++trailing].Port]++;
        }

        int defaultPort = SideTally.ArgMax(saved);
        if (trailing > 0 && wildcards[^1].Port == defaultPort)
        {
            wildcards.RemoveRange(wildcards.Count - trailing, trailing);
        }

        return new WildcardOrder([.. wildcards], defaultPort, size - saved[defaultPort] + 1);
    }

    protected override WildcardOrder Choose(Layout layout, SolveContext context) => Order(layout, context);
}
