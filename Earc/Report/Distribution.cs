namespace Earc.Report;

/// <summary>A set of measurements, asked for its quantiles and shares.</summary>
internal sealed class Distribution
{
    private readonly double[] sorted;

    public Distribution(IEnumerable<double> values)
    {
        sorted = [.. values];
        Array.Sort(sorted);
    }

    public bool IsEmpty => sorted.Length == 0;

    /// <summary>The percentiles 0 to 100, or none without values. They stand for any number of values in a page.</summary>
    public double[] Percentiles() => IsEmpty ? [] : [.. Enumerable.Range(0, 101).Select(Percentile)];

    /// <summary>The least value that at least <paramref name="percent"/> percent of the values do not exceed.</summary>
    public double Percentile(int percent) => sorted[Math.Max(0, (int)((((long)percent * sorted.Length) + 99) / 100) - 1)];

    public double PercentWhere(Func<double, bool> holds) => 100.0 * sorted.Count(holds) / sorted.Length;
}
