using System.CommandLine;

namespace Earc.Cli;

/// <summary>The flags that make up <see cref="PlanOptions"/>.</summary>
internal sealed class PlanFlags
{
    private const int NoRuleLimit = -1;

    private readonly SolveFlags solve = new();
    private readonly Option<PlanMethod?> method = Flags.Choice("--method", Methods.Planners, "The planner; heuristic and classic are the paper's. Default: search.");
    private readonly Option<CompressionMethod?> compression = Flags.Choice("--compression", Methods.Compressions, "How tables are compressed. Default: search, or direction with the paper's planners.");
    private readonly Option<int?> rules = Flags.Parsed("--rules", "N|unlimited", "Size of each router's table. Default: 750.", "a whole number from 1 up, or unlimited", ParseRules);
    private readonly Option<int?> reserve = Flags.Whole("--reserve", "K", "Leave K rules of each table free; an OpenFlow export needs 1. Default: 0.", least: 0);
    private readonly Option<double?> scale = Flags.Number("--scale", "X", "Multiply every demand by X. Default: 1.");
    private readonly Option<bool> connectAll = Flags.Switch("--connect-all", "Route the pairs without traffic too.");
    private readonly Option<SleepMode?> sleep = Flags.Choice("--sleep", Methods.SleepModes, "Whether the two directions of a link sleep apart or together. Default: arcs.");
    private readonly Option<double?> powerOn = Flags.Number("--power-on", "W", "What an awake arc draws when idle. Default: 1.");
    private readonly Option<double?> powerMax = Flags.Number("--power-max", "W", "What it draws on top at full load. Default: 0.");
    private readonly Option<double?> maxUtilization = Flags.Number("--max-utilization", "U", "Usable share of each capacity, up to 1. Default: 1.");
    private readonly Option<int?> maxHops = Flags.Whole("--max-hops", "H", "Most arcs on any path.", least: 1);
    private readonly Option<double?> maxDelay = Flags.Number("--max-delay", "MS", "Longest delay of any path.");
    private readonly Option<bool> survive = Flags.Switch("--survive-link-failure", "Keep demands connected after any one link fails. Capacity is not promised.");
    private readonly Option<TimeSpan?> bound = Flags.Seconds("--bound", "Spend up to this long on proving a stronger lower bound.");
    private readonly Option<double?> alpha = Flags.Number("--alpha", "A", "Weight of load in the paper's routing metric. Default: 3.");
    private readonly Option<double?> beta = Flags.Number("--beta", "B", "Weight of table fill in the paper's routing metric. Default: 1.");

    public void AddTo(Command command)
    {
        command.AddAll(scale, connectAll, method, compression, rules, reserve, sleep, powerOn, powerMax, maxUtilization, maxHops, maxDelay, survive, bound, alpha, beta);
        solve.AddTo(command);
    }

    public PlanOptions Read(ParseResult parsed)
    {
        PlanOptions defaults = solve.Apply(parsed, new PlanOptions());
        PlanOptions options = defaults with
        {
            Method = parsed.GetValue(method) ?? defaults.Method,
            Compression = parsed.GetValue(compression),
            Rules = parsed.GetValue(rules) switch { null => defaults.Rules, NoRuleLimit => null, int limit => limit },
            Reserve = parsed.GetValue(reserve) ?? defaults.Reserve,
            Scale = parsed.GetValue(scale) ?? defaults.Scale,
            ConnectAll = parsed.GetValue(connectAll),
            Sleep = parsed.GetValue(sleep) ?? defaults.Sleep,
            PowerOn = parsed.GetValue(powerOn) ?? defaults.PowerOn,
            PowerMax = parsed.GetValue(powerMax) ?? defaults.PowerMax,
            MaxUtilization = parsed.GetValue(maxUtilization) ?? defaults.MaxUtilization,
            MaxHops = parsed.GetValue(maxHops),
            MaxDelayMs = parsed.GetValue(maxDelay),
            SurviveLinkFailure = parsed.GetValue(survive),
            Bound = parsed.GetValue(bound),
            Alpha = parsed.GetValue(alpha) ?? defaults.Alpha,
            Beta = parsed.GetValue(beta) ?? defaults.Beta,
        };
        Flags.Check(options.Validate);
        return options;
    }

    private static int? ParseRules(string text) => text == "unlimited" ? NoRuleLimit : Flags.ParseWhole(text) is >= 1 and int limit ? limit : null;
}
