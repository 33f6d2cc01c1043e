using Earc.Engine.Tables.Layouts;

namespace Earc.Engine.Tables;

internal sealed class SearchCompressor : OrderCompressor
{
    protected override WildcardOrder Choose(Layout layout, SolveContext context)
    {
        WildcardOrder direction = DirectionCompressor.Order(layout, SideTally.OfBothSides(layout, context)), greedy = GreedyCompressor.Order(layout, context);
        return greedy.Size < direction.Size ? greedy : direction;
    }
}
