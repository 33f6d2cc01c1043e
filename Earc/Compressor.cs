using Earc.Engine;
using Earc.Engine.Tables;
using Earc.Engine.Verification;

namespace Earc;

/// <summary>Compresses single forwarding tables. Any number of threads may call it at once.</summary>
public static class Compressor
{
    /// <summary>Finds a short list of rules that sends every pair of <paramref name="table"/> to the same port.</summary>
    /// <param name="table">The exact rules. Pairs that it does not list may go anywhere afterwards.</param>
    /// <param name="options">The method and its limits; null for the defaults.</param>
    /// <param name="progress">Told how far the longer methods are.</param>
    /// <param name="cancellation">Ends the work early. The best table so far is then returned, not an exception.</param>
    /// <returns>The verified rules, with a lower bound on their number.</returns>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="EarcException">The exact method cannot load HiGHS, or the table is too large for it.</exception>
    public static CompressionResult Compress(
        Table table,
        CompressOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellation = default) =>
        CompressRepeatedly(table, options ?? new CompressOptions(), 1, progress, cancellation);

    /// <summary>Solves from scratch several times, and returns the smallest table with the median time.</summary>
    internal static CompressionResult CompressRepeatedly(Table table, CompressOptions options, int runs, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(table);
        options.Validate();
        ICompressor compressor = Methods.CompressorFor(options.Method, options.Formulation, options.WriteModel);
        var times = new List<double>();
        RuleList? best = null;
        int bound = 0;
        SolveContext context;
        do
        {
            context = SolveContext.For(options, progress, cancellation);
            Compression run = compressor.Compress(table, context);
            times.Add(context.Elapsed.TotalMilliseconds);
            bound = Math.Max(bound, run.LowerBound);

            // Runs differ only when time or the user cuts one short.
            if (best is null || run.Rules.Count <= best.Count)
            {
                best?.Release();
                best = run.Rules;
            }
            else
            {
                run.Rules.Release();
            }
        }
        while (times.Count < runs && !cancellation.IsCancellationRequested);

        if (TableVerifier.FindMismatch(table, best, context.Threads) is { } lost)
        {
            throw new InvalidOperationException($"the compressed table fails verification: it does not keep {lost}");
        }

        times.Sort();
        double median = (times[(times.Count - 1) / 2] + times[times.Count / 2]) / 2;
        return new CompressionResult(best, table.Count, bound > 0 ? bound : TableBound.Of(table, context.Threads), median);
    }
}
