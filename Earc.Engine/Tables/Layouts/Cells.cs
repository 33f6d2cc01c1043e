namespace Earc.Engine.Tables.Layouts;

/// <summary>A table's rules as three columns, each with numbers from 0 up to its count.</summary>
internal readonly record struct Cells(int[] Sources, int[] Destinations, int[] Ports, int SourceCount, int DestinationCount, int PortCount)
{
    public int Count => Sources.Length;

    /// <summary>Where each key's run would start if the column were sorted, with the column's length last.</summary>
    public static int[] Starts(ReadOnlySpan<int> keys, int keyCount)
    {
        int[] starts = new int[keyCount + 1];
        foreach (int key in keys)
        {
            starts[key + 1]++;
        }

        for (int key = 0; key < keyCount; key++)
        {
            starts[key + 1] += starts[key];
        }

        return starts;
    }
}
