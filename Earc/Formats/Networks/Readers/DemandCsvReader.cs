using System.Text;
using Earc.Formats.Csv;
using Earc.Formats.Text;

namespace Earc.Formats.Networks.Readers;

/// <summary>Reads demands from CSV: a list of pairs, or a matrix with a row for each source and a column for each destination.</summary>
internal sealed class DemandCsvReader(Traffic traffic)
{
    /// <summary>In place of a node, for a column that is not read.</summary>
    private const int Skipped = -1;

    private static readonly FieldName[] Fields =
    [
        FieldName.Source,
        FieldName.Destination,
        new("volume", [.. Units.WithRates("volume", "demand", "traffic", "bandwidth", "bw", "rate", "value", ""), "demandvalue", "load", "amount"]) { IsNumber = true },
        new("max hops", "hoplimit", "maxpathlength") { IsNumber = true, IsOptional = true },
    ];

    private readonly NetworkDraft network = traffic.Network;
    private readonly InputText input = traffic.Input;

    public static void Read(Traffic traffic)
    {
        var reader = new DemandCsvReader(traffic);
        IReadOnlyList<CsvLayout> layouts = CsvLayout.Candidates(traffic.Input);
        CsvSheet? list = CsvSheet.TryOpen(traffic.Input, layouts, Fields);
        if (list is not null || !reader.TryReadMatrix(layouts[0]))
        {
            reader.ReadList(list ?? CsvSheet.Open(traffic.Input, Fields, positional: 3));
        }
    }

    private static bool IsTotal(string label) => FieldName.Simplify(label) is "total" or "sum" or "grandtotal" or "all";

    private static bool IsNothing(string[] cells, int column) => column >= cells.Length || cells[column].AsSpan().IndexOfAnyExcept("0.,-") < 0;

    private bool IsNode(string label) => network.FindNode(Encoding.UTF8.GetBytes(label)) >= 0;

    private void ReadList(CsvSheet sheet)
    {
        sheet.NoteUnusedColumns();
        traffic.RateUnit = Units.OfRate(sheet.HeadingOf(2));
        while (sheet.Read(skipsMarkedRows: true))
        {
            double? maxHops = Numbers.IsPlaceholder(sheet[3]) || Ascii.EqualsIgnoreCase(sheet[3], "unlimited"u8) ? null : sheet.Number(3, NumberRange.Count);
            traffic.Add(sheet.Line, network.NodeOf(sheet[0], input, sheet.Line), network.NodeOf(sheet[1], input, sheet.Line), sheet.Number(2, NumberRange.Amount)!.Value, maxHops);
        }
    }

    private bool TryReadMatrix(CsvLayout layout)
    {
        if (layout.Rows.SkipWhile(row => row.Cells.Length == 1).ToArray() is not [var top, var next, ..])
        {
            return false;
        }

        string[] cells = top.Cells;
        int named = cells.Skip(1).Distinct().Count(IsNode), nodes = network.Nodes.Count;

        // A row of a list has up to four cells, so a narrower matrix must show itself by its empty diagonal.
        bool isWide = cells.Length > Fields.Length;
        if (!IsNode(cells[0]) && named >= 2 && 2 * named >= cells.Length && (cells[0].Length == 0 || IsNode(next.Cells[0])) && !double.IsFinite(Numbers.Parse(cells[0])))
        {
            ReadMatrix(layout, top.NextOffset, top.NextLine, [Skipped, .. NodesOf(cells[1..], top.Line)], hasRowLabels: true);
        }
        else if (IsNode(cells[0]) && named == cells.Length - 1 && next.Cells.Length == cells.Length + 1)
        {
            ReadMatrix(layout, top.NextOffset, top.NextLine, [Skipped, .. NodesOf(cells, top.Line)], hasRowLabels: true);
        }
        else if (IsNode(cells[0]) && cells.Distinct().Count(IsNode) == nodes && (isWide || (IsNothing(next.Cells, 0) && !IsNode(next.Cells[0]))))
        {
            ReadMatrix(layout, top.NextOffset, top.NextLine, NodesOf(cells, top.Line), hasRowLabels: false);
        }
        else if (cells.Length == nodes && (isWide || (IsNothing(cells, 0) && IsNothing(next.Cells, 1) && (nodes != 3 || layout.Rows is [.., var last] && IsNothing(last.Cells, 2))))
            && !cells.Any(cell => cell.Any(character => char.IsLetter(character) && character is not ('e' or 'E'))))
        {
            input.Note($"the matrix has no labels, so its rows and columns are taken in the order of the nodes in {network.Input.FileName}");
            ReadMatrix(layout, top.Offset, top.Line, [.. Enumerable.Range(0, nodes)], hasRowLabels: false);
        }
        else
        {
            return false;
        }

        return true;
    }

    private int[] NodesOf(string[] labels, int line)
    {
        int[] nodes = [.. labels.Select(label => IsTotal(label) && !IsNode(label) ? Skipped : network.NodeOf(label, input, line))];
        return labels.CountBy(label => label).FirstOrDefault(uses => uses.Value > 1).Key is { } repeated
            ? throw input.Fault(line, $"node {InputText.Quote(repeated)} heads two columns")
            : nodes;
    }

    private void ReadMatrix(CsvLayout layout, int offset, int line, int[] nodeOfColumn, bool hasRowLabels)
    {
        var row = new CsvReader(input, layout.Separator, offset, line);
        var numbers = new CsvNumbers(input, layout.Separator, offset, line, column => column > 0 || !hasRowLabels);
        int rows = 0, columns = nodeOfColumn.Count(node => node != Skipped);
        while (row.Read())
        {
            if (hasRowLabels && IsTotal(row.Text(0)) && network.FindNode(row[0]) < 0)
            {
                continue;
            }

            if (row.Count > nodeOfColumn.Length || (!hasRowLabels && rows == columns))
            {
                throw input.Fault(row.Line, $"the matrix has {Numbers.Counted(columns, "column")} of demands, and this row does not fit them");
            }

            int source = hasRowLabels ? network.NodeOf(row[0], input, row.Line) : nodeOfColumn.Where(node => node != Skipped).ElementAt(rows);
            rows++;
            for (int column = 0; column < row.Count; column++)
            {
                if (nodeOfColumn[column] != Skipped && !Numbers.IsPlaceholder(row[column])
                    && numbers.Read(row[column], row.Line, "volume", NumberRange.Amount) is var volume && (volume > 0 || nodeOfColumn[column] != source))
                {
                    traffic.Add(row.Line, source, nodeOfColumn[column], volume);
                }
            }
        }

        if (rows != columns)
        {
            string shape = $"the matrix has {Numbers.Counted(columns, "column")} of demands, but {Numbers.Counted(rows, "row")}";
            input.Note(hasRowLabels ? shape : throw input.Fault(row.Line, $"{shape}; it may be cut short"));
        }
    }
}
