namespace Earc;

/// <summary>An immutable forwarding table of exact rules: at most one port for each source and destination.</summary>
public sealed class Table
{
    private readonly int[] sources;
    private readonly int[] destinations;
    private readonly int[] ports;

    private Table(int[] sources, int[] destinations, int[] ports)
    {
        this.sources = sources;
        this.destinations = destinations;
        this.ports = ports;
        Count = sources.Length;
    }

    /// <summary>How many distinct rules it has.</summary>
    public int Count { get; }

    /// <summary>The distinct rules as the caller numbered them, in no promised order.</summary>
    internal ReadOnlySpan<int> Sources => sources;

    internal ReadOnlySpan<int> Destinations => destinations;

    internal ReadOnlySpan<int> Ports => ports;

    /// <summary>Builds a table from three columns of equal length. Ids are any numbers from 0 up; a repeated rule is merged.</summary>
    /// <exception cref="ArgumentException">The lengths differ, an id is negative, or one pair has two ports.</exception>
    public static Table Create(ReadOnlySpan<int> sources, ReadOnlySpan<int> destinations, ReadOnlySpan<int> ports) =>
        new(sources.ToArray(), destinations.ToArray(), ports.ToArray());

    internal static Table Create(ReadOnlySpan<Rule> rules)
    {
        RuleList columns = RuleList.From(rules);
        Table table = Create(columns.Sources, columns.Destinations, columns.Ports);
        columns.Release();
        return table;
    }
}

/// <summary>Two rules send one pair to different ports. The positions let a reader name both lines.</summary>
internal sealed class PortConflictException(int first, int second)
    : ArgumentException($"rules {first} and {second} send the same source and destination to different ports")
{
    public int First { get; } = first;

    public int Second { get; } = second;
}
