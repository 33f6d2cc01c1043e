using Earc.Engine;
using Earc.Engine.Planning;
using Earc.Engine.Tables;
using Earc.Ilp.Tables;
using Earc.Native;
using static System.FormattableString;

namespace Earc.Ilp;

/// <summary>Comp-LP. It looks only for tables smaller than the warm start's, so finding none proves that one optimal.</summary>
internal sealed class ExactCompressor(ICompressor warmStart, Formulation formulation, string? modelPath) : ICompressor
{
    // Each rule is a few terms of the fast model, but its relaxation alone is out of reach beyond this.
    private const double MaxFastTerms = 1_000_000;

    public Compression Compress(Table table, SolveContext context)
    {
        ExactSolvers.RequireHighs();
        Cell[] cells = CellsOf(table);
        if (modelPath is not null)
        {
            (RuleColumns written, ServingRows? serving) = Build(cells, keepsNames: true);
            serving?.ForbidAllCycles();
            ModelFile.Write(written.Model, modelPath);
        }

        (RuleList best, int bound) = warmStart.Compress(table, context.Nested);
        bound = Math.Max(bound, TableBound.Of(table));
        if (context.ShouldStop || (formulation == Formulation.Fast && bound >= best.Count))
        {
            return new Compression(best, bound);
        }

        (RuleColumns rules, ServingRows? rows) = Build(cells, keepsNames: false);
        bool hasNewRows;
        do
        {
            context.Report("proving the table", (double)bound / Math.Max(1, best.Count), best.Count);
            var settings = new HighsSettings { Cutoff = Mip.Admitting(best.Count - 1), SeeksSolutions = rows is null };
            HighsResult result = Mip.Solve(rules.Model, settings, context);
            hasNewRows = false;
            foreach (HighsSolution solution in result.Solutions)
            {
                var reading = new TableReading(rules, solution.Values, _ => true);
                if (reading.Table() is var found && found.Length < best.Count)
                {
                    best.Release();
                    best = RuleList.From(found);
                }

                hasNewRows |= rows is not null && reading.Cycles().Count(rows.Forbid) > 0;
            }

            bound = (int)Math.Min(best.Count, Math.Max(bound, Mip.RoundUp(result.Bound)));
        }
        while (hasNewRows && bound < best.Count);

        return new Compression(best, bound);
    }

    /// <summary>The rules in a fixed order, unless there are too many.</summary>
    private Cell[] CellsOf(Table table)
    {
        string subject = Invariant($"this table of {table.Count:N0} rules");
        Mip.RequireSize((double)table.Count * ServingRows.TermsPerCell, MaxFastTerms, subject, "Use the search method.");
        var cells = new Cell[table.Count];
        ReadOnlySpan<int> sources = table.Sources, destinations = table.Destinations, ports = table.Ports;
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = new Cell(sources[i], destinations[i], ports[i]);
        }

        if (formulation == Formulation.Published)
        {
            double terms = PublishedRows.Terms(cells.Length, Distinct(cell => cell.Source), Distinct(cell => cell.Destination), Distinct(cell => cell.Port));
            Mip.RequireSize(terms, Mip.MaxTerms, subject, "Use --formulation fast, or the search method.");
        }

        return [.. cells.OrderBy(cell => (cell.Source, cell.Destination))];

        int Distinct(Func<Cell, int> field) => cells.DistinctBy(field).Count();
    }

    private (RuleColumns Rules, ServingRows? Rows) Build(Cell[] cells, bool keepsNames)
    {
        var model = new LinearModel(keepsNames);
        if (formulation == Formulation.Published)
        {
            var all = new RuleColumns(model, cells, Wildcards.All, fewestCells: 0, cost: 1, ModelNames.ForTable);
            PublishedRows.Add(all);
            return (all, null);
        }

        // A wildcard that serves one pair can be an exact rule, and the last rule of any table can be a default.
        var rules = new RuleColumns(model, cells, Wildcards.All, fewestCells: 2, cost: 1, ModelNames.ForTable);
        model.Plus(rules.Defaults).AtLeast(Math.Min(1, cells.Length), $"hasDefault");
        return (rules, new ServingRows(rules));
    }
}
