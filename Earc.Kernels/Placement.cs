namespace Earc.Kernels;

/// <summary>Where a line's wildcard stands among those that cross it.</summary>
/// <param name="Slot">How many of the crossing wildcards come first, or <see cref="None"/> for no wildcard.</param>
/// <param name="Port">The wildcard's port.</param>
/// <param name="Served">How many of the line's cells then need no exact rule.</param>
internal readonly record struct Placement(int Slot, int Port, int Served)
{
    public const int None = -1;

    /// <summary>The lines of one kernel call: few enough that their counts stay in the first-level cache.</summary>
    public const int BlockLines = 256;

    /// <summary>A score holds rules in its upper half, then noise, and the port in its lowest bits. That sets both limits.</summary>
    public const int OneRule = 1 << 16;
    public const int MaxCrossings = 1 << 14;
    public const int MaxPorts = 64;
}

/// <summary>All the lines of one side with their ports: those with a wildcard, by priority, and then those left to the default.</summary>
internal readonly ref struct CrossingOrder(ReadOnlySpan<int> lines, ReadOnlySpan<int> ports, int wildcards)
{
    public ReadOnlySpan<int> Lines { get; } = lines;

    public ReadOnlySpan<int> Ports { get; } = ports;

    public int Wildcards { get; } = wildcards;
}
