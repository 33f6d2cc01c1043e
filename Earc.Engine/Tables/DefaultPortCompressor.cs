using Earc.Engine.Tables.Layouts;

namespace Earc.Engine.Tables;

/// <summary>The paper's Comp-Default: the commonest port becomes the default.</summary>
internal sealed class DefaultPortCompressor : OrderCompressor
{
    public static WildcardOrder Order(Layout layout, SideTally tally)
    {
        int port = SideTally.ArgMax(tally.Totals);
        return new WildcardOrder([], port, layout.Count - tally.Totals[port] + 1);
    }

    protected override WildcardOrder Choose(Layout layout, SolveContext context) => Order(layout, new SideTally(layout, 0));
}
