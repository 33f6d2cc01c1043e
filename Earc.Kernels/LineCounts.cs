using CommunityToolkit.HighPerformance;

namespace Earc.Kernels;

/// <summary>The port counts of parallel lines, with one line to a lane, and the share of each line's commonest port.</summary>
internal sealed class LineCounts
{
    private const int WidestLanes = 16;

    private readonly ArraySegment<int> cells;

    public LineCounts(int lines, int ports)
    {
        Lines = lines;
        Ports = ports;
        Stride = (lines + WidestLanes - 1) & -WidestLanes;
        cells = Buffers.Aligned((ports + 1) * Stride);
    }

    public int Lines { get; }

    public int Ports { get; }

    /// <summary>The number of lines, rounded up to whole vectors.</summary>
    public int Stride { get; }

    /// <summary>The counts, by port and then line.</summary>
    public Span2D<int> Counts => new(cells.Array!, cells.Offset, Ports, Stride, 0);

    /// <summary>The bits of each line's largest count over its total, as a float; 0 when no count is above 1.</summary>
    public Span<int> Shares => cells.AsSpan(Ports * Stride);

    /// <summary>The counts, and after them the shares.</summary>
    internal Span<int> Cells => cells;
}
