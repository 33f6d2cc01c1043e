using Earc.Engine;

namespace Earc.Compressing;

/// <summary>How one input is to be compressed and timed, whatever its kind.</summary>
internal sealed record CompressJob(CompressOptions Options)
{
    /// <summary>Whether rules are then merged into prefixes.</summary>
    public bool Prefixes { get; init; }

    /// <summary>How often each step is solved from scratch. Its time is the median.</summary>
    public int Runs { get; init; } = 1;

    public IProgress<SolveProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    public CompressionResult Compress(Table table) => Compressor.CompressRepeatedly(table, Options, Runs, Progress, Cancellation);

    /// <summary>Runs a step that has no randomness, and returns its first result, which no later Ctrl-C has cut short.</summary>
    public (T Result, double MedianMs) Time<T>(Func<SolveContext, T> step)
        where T : class
    {
        var times = new List<double>();
        T? first = null;
        do
        {
            var context = SolveContext.For(Options, Progress, Cancellation);
            T result = step(context);
            times.Add(context.Elapsed.TotalMilliseconds);
            first ??= result;
        }
        while (times.Count < Runs && !Cancellation.IsCancellationRequested);

        times.Sort();
        return (first, (times[(times.Count - 1) / 2] + times[times.Count / 2]) / 2);
    }
}
