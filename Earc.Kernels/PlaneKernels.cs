namespace Earc.Kernels;

/// <summary>The vector kernels over <see cref="BitPlanes"/>. <see cref="VectorPath"/> has an instance for each width.</summary>
internal abstract class PlaneKernels
{
    public abstract string Name { get; }

    /// <summary>Counts a line's cells by port, at the <paramref name="open"/> crossings.</summary>
    public abstract void CountPorts(BitPlanes planes, int line, BitMask open, Span<int> counts);

    /// <summary>
    /// Lists a line's cells at the <paramref name="open"/> crossings, by port and then crossing, but for those of one
    /// port. Returns how many there are. The rest of both spans may be spoiled.
    /// </summary>
    public abstract int ListCells(BitPlanes planes, int line, int exceptPort, BitMask open, Span<int> crossings, Span<int> ports);

    /// <summary>Takes a line's cells out of the counts of the lines that cross it, and renews their shares. Returns the largest share.</summary>
    public abstract int RemoveLine(BitPlanes planes, int line, LineCounts crossing);

    /// <summary>The largest of the shares.</summary>
    public abstract int MaxShare(LineCounts lines);

    /// <summary>
    /// Finds the best port and position for a wildcard on each of up to <see cref="Placement.BlockLines"/> lines, from
    /// <paramref name="firstLine"/>, a multiple of that. The planes are those of the lines that cross them.
    /// </summary>
    public abstract void Place(BitPlanes planes, CrossingOrder crossings, Noise noise, int firstLine, Span<Placement> placements);

    public override string ToString() => Name;
}
