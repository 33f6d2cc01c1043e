using System.Globalization;

namespace Earc.CApi;

/// <summary><c>earc_network_data</c>.</summary>
internal unsafe struct CNetworkData
{
    public nuint Size;
    public int Directed;
    public int Geographic;

    public nuint NodeCount;
    public byte** NodeNames;
    public double* NodeX;
    public double* NodeY;
    public int* NodeRules;

    public nuint LinkCount;
    public int* LinkFrom;
    public int* LinkTo;
    public double* LinkCapacity;
    public byte** LinkNames;
    public double* LinkDelayMs;
    public double* LinkPowerOn;
    public double* LinkPowerMax;
    public byte* LinkKeepAwake;

    public nuint DemandCount;
    public int* DemandSource;
    public int* DemandDestination;
    public double* DemandVolume;
    public int* DemandMaxHops;

    public readonly Network ToNetwork()
    {
        var builder = new NetworkBuilder();
        AddNodes(builder);
        AddLinks(builder);
        AddDemands(builder);
        return builder.Build(new NetworkOrigin { IsGeographic = Arguments.Flag(Geographic, "geographic") });
    }

    private readonly void AddNodes(NetworkBuilder builder)
    {
        int count = Arguments.Count(NodeCount, "node_count");
        for (int i = 0; i < count; i++)
        {
            builder.AddNode(new Node(NodeNames is null ? i.ToString(CultureInfo.InvariantCulture) : Arguments.Text(NodeNames[i], $"node_names[{i}]"))
            {
                X = Optional(NodeX, i),
                Y = Optional(NodeY, i),
                Rules = NodeRules is null || NodeRules[i] == -1 ? null : NodeRules[i],
            });
        }
    }

    private readonly void AddLinks(NetworkBuilder builder)
    {
        int count = Arguments.Count(LinkCount, "link_count");
        ReadOnlySpan<int> from = Arguments.Column(LinkFrom, count, "link_from"), to = Arguments.Column(LinkTo, count, "link_to");
        ReadOnlySpan<double> capacity = Arguments.Column(LinkCapacity, count, "link_capacity");
        bool directed = Arguments.Flag(Directed, "directed");
        var unpaired = new Dictionary<(int, int), Queue<string>>();
        for (int i = 0; i < count; i++)
        {
            string name = LinkNames is not null ? Arguments.Text(LinkNames[i], $"link_names[{i}]")
                : directed ? PairedName(unpaired, from[i], to[i], $"L{i}")
                : $"L{i}";
            var arc = new Arc(name, from[i], to[i], capacity[i])
            {
                DelayMs = Optional(LinkDelayMs, i) ?? Arc.DefaultDelayMs,
                PowerOn = Optional(LinkPowerOn, i),
                PowerMax = Optional(LinkPowerMax, i),
                KeepAwake = LinkKeepAwake is not null && Arguments.Flag(LinkKeepAwake[i], "link_keep_awake"),
            };
            _ = directed ? builder.AddArc(arc) : builder.AddLink(arc);
        }
    }

    private readonly void AddDemands(NetworkBuilder builder)
    {
        int count = Arguments.Count(DemandCount, "demand_count");
        ReadOnlySpan<int> sources = Arguments.Column(DemandSource, count, "demand_source");
        ReadOnlySpan<int> destinations = Arguments.Column(DemandDestination, count, "demand_destination");
        ReadOnlySpan<double> volumes = Arguments.Column(DemandVolume, count, "demand_volume");
        for (int i = 0; i < count; i++)
        {
            try
            {
                builder.AddDemand(new Demand(sources[i], destinations[i], volumes[i]) { MaxHops = DemandMaxHops is null ? 0 : DemandMaxHops[i] });
            }
            catch (ArgumentException fault)
            {
                throw new ArgumentException($"demand {i}: {fault.Message}", fault);
            }
        }
    }

    /// <summary>The name of the earliest opposite arc that is still alone, else <paramref name="own"/>.</summary>
    private static string PairedName(Dictionary<(int, int), Queue<string>> unpaired, int from, int to, string own)
    {
        if (unpaired.TryGetValue((to, from), out Queue<string>? opposites) && opposites.TryDequeue(out string? name))
        {
            return name;
        }

        unpaired.TryAdd((from, to), []);
        unpaired[(from, to)].Enqueue(own);
        return own;
    }

    private static double? Optional(double* column, int row) => column is null || double.IsNaN(column[row]) ? null : column[row];
}
