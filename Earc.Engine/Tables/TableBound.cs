namespace Earc.Engine.Tables;

/// <summary>A cheap lower bound on the size of any table equivalent to a given one.</summary>
internal static class TableBound
{
    public static int Of(Table table) => table.Ports.ToArray().Distinct().Count();
}
