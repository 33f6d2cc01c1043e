using Earc.Engine.Fields;
using Earc.Engine.Prefixes;
using Earc.Fields;
using Earc.Formats;
using Earc.Formats.Text;
using Earc.OpenFlow;
using Earc.Prefixes;

namespace Earc.Compressing;

/// <summary>How tables are written.</summary>
internal enum TableFormat
{
    Csv,
    Ovs,
}

/// <summary>A verified table of any kind, ready to write.</summary>
internal sealed record CompressOutput(int InputRules, int OutputRules, int LowerBound, double SolveMs, Action<Stream> Write)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    public double RatioPercent => InputRules == 0 ? 0 : 100.0 * (InputRules - OutputRules) / InputRules;

    public double GapPercent => OutputRules == 0 ? 0 : 100.0 * (OutputRules - LowerBound) / OutputRules;

    public SolveStatus Status => OutputRules <= LowerBound ? SolveStatus.Optimal : SolveStatus.Feasible;
}

/// <summary>Reads what is to be compressed, which may be a two-field CSV table, one with more fields, or flows.</summary>
/// <param name="Job">The method and its limits.</param>
/// <param name="Format">How the result will be written, or null when it will not be.</param>
/// <param name="Fields">The names of a CSV table's match columns, beyond or including source and destination.</param>
/// <param name="FlowTable">The OpenFlow table to compress, or null to choose one.</param>
internal sealed record CompressInput(CompressJob Job, TableFormat? Format, IReadOnlyList<string> Fields, string? FlowTable)
{
    /// <summary>Whether CSV output puts an apostrophe before a label that a spreadsheet would run as a formula.</summary>
    public bool ForSpreadsheet { get; init; }

    /// <summary>Reads and checks the input, and returns the work that is left to do.</summary>
    public Func<CompressJob, CompressOutput> Read(InputText input)
    {
        if (FlowReader.Recognises(input))
        {
            FlowList flows = Fields.Count == 0 ? FlowReader.Read(input) : throw input.Fault(0, "--fields names columns of a CSV table, but this file holds flows");
            return job => Compress(flows, job);
        }

        if (FlowTable is not null)
        {
            throw input.Fault(0, "--table picks an OpenFlow table, but this file holds no flows");
        }

        (string[] further, string[] ignored) = FieldFile.FurtherColumns(input, Fields);
        if (ignored.Length > 0)
        {
            input.Note($"ignoring {string.Join(", ", ignored.Take(FieldRules.MaxFields).Select(heading => InputText.Quote(heading)))}; a further column is a match field only when --fields names it");
        }

        if (further.Length == 0)
        {
            return ReadTwoFields(input);
        }

        string? limited = Job.Options.Method != CompressionMethod.Direction ? $"the {Methods.Compressions[Job.Options.Method]} method"
            : Job.Prefixes ? "--prefixes"
            : Format == TableFormat.Ovs ? "--format ovs"
            : null;
        FieldFile table = limited is null ? FieldFile.Read(input, further)
            : throw new EarcException($"{limited} takes two fields, source and destination; a table with more compresses by --method direction alone, to CSV");
        return job => Compress(table, job);
    }

    private static Prefix[] AddressesOf(InputText input, IReadOnlyList<string> labels, string flag) =>
    [
        .. labels.Select(label => AddressMatch.ParsePrefix(label)
            ?? throw input.Fault(FieldFile.LineOf(input, label), $"{flag} needs IP addresses or subnets as labels, not {InputText.Quote(label)}")),
    ];

    private CompressOutput Compress(LabeledTable table, CompressJob job)
    {
        CompressionResult result = job.Compress(table.Table);
        return new CompressOutput(result.InputRules, result.OutputRules, result.LowerBound, result.SolveMs, stream => TableFile.Write(table, result.Rules, stream, ForSpreadsheet));
    }

    private CompressOutput Compress(LabeledTable table, Prefix[] sources, Prefix[] destinations, CompressJob job)
    {
        static string[] Extend(IReadOnlyList<string> labels, Prefix[] prefixes) => [.. labels, .. prefixes.Skip(labels.Count).Select(prefix => AddressMatch.Format(prefix))];
        (PrefixRules merged, int bound, double solveMs) = PrefixCompressor.Compress(table.Table, sources, destinations, job);
        return new CompressOutput(table.Table.Count, merged.Rules.Count, bound, solveMs, stream => TableFile.Write(
            new LabeledTable(table.Table, Extend(table.SourceLabels, merged.Sources), Extend(table.DestinationLabels, merged.Destinations), table.PortLabels), merged.Rules, stream, ForSpreadsheet));
    }

    private CompressOutput Compress(FieldFile table, CompressJob job)
    {
        (FieldRules rules, double solveMs) = job.Time(context => FieldCompressor.Compress(table.Rules, context));
        return FieldVerifier.FindMismatch(table.Rules, rules) is { } lost
            ? throw new InvalidOperationException($"the compressed table fails verification: it does not keep rule {lost + 1}")
            : new CompressOutput(table.Rules.Count, rules.Count, table.Ports.Length, solveMs, stream => table.Write(rules, stream, ForSpreadsheet));
    }

    private Func<CompressJob, CompressOutput> ReadTwoFields(InputText input)
    {
        LabeledTable table = TableFile.Read(input, Job.Options.Threads);
        bool toFlows = Format == TableFormat.Ovs;
        if (!toFlows && !Job.Prefixes)
        {
            return job => Compress(table, job);
        }

        string flag = toFlows ? "--format ovs" : "--prefixes";
        Prefix[] sources = AddressesOf(input, table.SourceLabels, flag), destinations = AddressesOf(input, table.DestinationLabels, flag);
        if (!toFlows && Prefix.AreDisjoint(sources) && Prefix.AreDisjoint(destinations))
        {
            return job => Compress(table, sources, destinations, job);
        }

        // Labels that nest are not independent of each other, which only the flow compressor allows for.
        IReadOnlyList<string> actions = !toFlows ? table.PortLabels :
        [
            .. table.PortLabels.Select(port => FlowCsv.ActionsOf(port)
                ?? throw input.Fault(FieldFile.LineOf(input, port), $"{flag} needs a port number, a port name or an action list as the port, not {InputText.Quote(port)}")),
        ];
        FlowList flows = FlowCsv.ToFlows(input.Name, table.Table, sources, destinations, actions);
        return job => Compress(flows, job);
    }

    private CompressOutput Compress(FlowList flows, CompressJob job)
    {
        FlowCompression result = FlowCompressor.Compress(flows, FlowTable, job);
        var output = new CompressOutput(flows.Flows.Count, result.Flows.Count, result.LowerBound, result.SolveMs, stream => FlowWriter.Write(result.Flows, stream)) { Notes = result.Notes };
        if (Format != TableFormat.Csv)
        {
            return output;
        }

        Flow[] rows = FlowCsv.Rows(result);
        int omitted = result.Flows.Count - rows.Length;
        return output with
        {
            Write = stream => FlowCsv.Write(rows, stream, ForSpreadsheet),
            Notes = omitted == 0 ? result.Notes : [.. result.Notes, $"the CSV table leaves out {Numbers.Counted(omitted, "flow")} that it has no columns for; --format ovs writes every flow that is counted"],
        };
    }
}
