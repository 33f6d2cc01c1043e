namespace Earc;

/// <summary>One forwarding rule. In a plan, the fields are node indices and the port is an arc index.</summary>
/// <param name="Source">The source to match, or <see cref="Any"/>.</param>
/// <param name="Destination">The destination to match, or <see cref="Any"/>.</param>
/// <param name="Port">Where matching traffic leaves.</param>
public readonly record struct Rule(int Source, int Destination, int Port)
{
    /// <summary>The wildcard: it matches every source or every destination.</summary>
    public const int Any = -1;
}
