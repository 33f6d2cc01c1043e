using Earc.Engine.Planning;
using Earc.Engine.Routing;
using Earc.Engine.Search;
using Earc.Engine.Tables;
using Earc.Ilp;

namespace Earc;

/// <summary>The one table of names, as commands and files spell them, and of the solver behind each.</summary>
internal static class Methods
{
    public static Names<CompressionMethod> Compressions { get; } = new(
        ("search", CompressionMethod.Search),
        ("none", CompressionMethod.None),
        ("default-port", CompressionMethod.DefaultPort),
        ("direction", CompressionMethod.Direction),
        ("greedy", CompressionMethod.Greedy),
        ("exact", CompressionMethod.Exact));

    public static Names<PlanMethod> Planners { get; } = new(
        ("search", PlanMethod.Search),
        ("heuristic", PlanMethod.Heuristic),
        ("exact", PlanMethod.Exact),
        ("classic", PlanMethod.Classic));

    public static Names<SleepMode> SleepModes { get; } = new(("arcs", SleepMode.Arcs), ("links", SleepMode.Links));

    public static Names<Formulation> Formulations { get; } = new(("fast", Formulation.Fast), ("published", Formulation.Published));

    public static Names<SolveStatus> Statuses { get; } = new(
        ("optimal", SolveStatus.Optimal),
        ("feasible", SolveStatus.Feasible),
        ("infeasible", SolveStatus.Infeasible),
        ("not-found", SolveStatus.NotFound));

    public static Names<FailureCause> Causes { get; } = new(
        ("connectivity", FailureCause.Connectivity),
        ("capacity", FailureCause.Capacity),
        ("tables", FailureCause.Tables),
        ("path-limit", FailureCause.PathLimit),
        ("stopped", FailureCause.Stopped));

    public static ICompressor CompressorFor(CompressionMethod method, Formulation formulation, string? modelPath = null) => method switch
    {
        CompressionMethod.Search => new SearchCompressor(),
        CompressionMethod.DefaultPort => new DefaultPortCompressor(),
        CompressionMethod.Direction => new DirectionCompressor(),
        CompressionMethod.Greedy => new GreedyCompressor(),
        CompressionMethod.Exact => new ExactCompressor(new SearchCompressor(), formulation, modelPath),
        _ => throw new ArgumentOutOfRangeException(nameof(method)),
    };

    public static IPlanner PlannerFor(PlanOptions options)
    {
        CompressionMethod compression = options.EffectiveCompression;
        ICompressor? compressor = compression == CompressionMethod.None ? null : CompressorFor(compression, options.Formulation);
        return options.Method switch
        {
            PlanMethod.Search => new SearchPlanner(compressor),
            PlanMethod.Heuristic => new HeuristicPlanner(compressor),
            PlanMethod.Exact => new ExactPlanner(new SearchPlanner(compressor), compressor),
            PlanMethod.Classic => new ClassicPlanner(compressor),
            _ => throw new ArgumentOutOfRangeException(nameof(options)),
        };
    }
}

/// <summary>The spellings of an enum's values. The first is the default.</summary>
internal sealed class Names<T>(params (string Name, T Value)[] entries)
    where T : struct, Enum
{
    public IEnumerable<string> All => entries.Select(entry => entry.Name);

    public string this[T value] => entries.First(entry => EqualityComparer<T>.Default.Equals(entry.Value, value)).Name;

    public T? Parse(string name) => Array.FindIndex(entries, entry => entry.Name == name) is >= 0 and int index ? entries[index].Value : null;

    public Names<T> Without(T value) => new([.. entries.Where(entry => !EqualityComparer<T>.Default.Equals(entry.Value, value))]);
}
