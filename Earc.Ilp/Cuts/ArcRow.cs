using Earc.Native;

namespace Earc.Ilp.Cuts;

/// <summary>A row that every wanted plan keeps: the weights of its awake arcs add up to at least <paramref name="Need"/>.</summary>
/// <param name="Kind">The first word of its name in a written model.</param>
/// <param name="Arcs">The arcs that count.</param>
/// <param name="Need">The least sum.</param>
/// <param name="Weights">One for each of the arcs, or null when all are 1.</param>
internal sealed record ArcRow(string Kind, int[] Arcs, double Need, double[]? Weights = null)
{
    /// <summary>Far above the tolerance of HiGHS, so that a row in the model is never found broken again.</summary>
    public const double LeastViolation = 1e-3;

    public double Shortfall(ReadOnlySpan<double> awake)
    {
        double shortfall = Need;
        for (int i = 0; i < Arcs.Length; i++)
        {
            shortfall -= (Weights?[i] ?? 1) * awake[Arcs[i]];
        }

        return shortfall;
    }

    /// <summary>Every model has the arcs as its first columns.</summary>
    public void AddTo(LinearModel model)
    {
        for (int i = 0; i < Arcs.Length; i++)
        {
            model.Plus(Arcs[i], Weights?[i] ?? 1);
        }

        model.AtLeast(Need, $"{Kind}_{model.RowCount}");
    }

    public bool Equals(ArcRow? other) =>
        other is not null && Need == other.Need && Arcs.AsSpan().SequenceEqual(other.Arcs) && Weights.AsSpan().SequenceEqual(other.Weights);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.Add(Need);
        foreach (int arc in Arcs)
        {
            hash.Add(arc);
        }

        return hash.ToHashCode();
    }
}
