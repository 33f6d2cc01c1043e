using Earc.Kernels;

namespace Earc.Tests.Kernels;

/// <summary>One suite for every vector width that this process can run, against plain loops over a matrix.</summary>
public sealed class PlaneKernelsTests
{
    private const int Lines = 5;
    private const int Empty = -1;

    // Either side of a lane count, a word, a vector of words and a block of lines.
    private static readonly int[] Lengths = [1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 191, 192, 193, 255, 256, 257, 511, 512, 513, 1025];

    public static TheoryData<string> Paths { get; } = [.. VectorPath.Supported().Select(path => path.Name)];

    [Fact]
    public void The_widest_path_is_in_use_and_the_scalar_one_is_always_there()
    {
        Assert.Equal(VectorPath.Supported().First().Name, EarcInfo.VectorPath);
        Assert.Equal("scalar", VectorPath.Supported().Last().Name);
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Counts_ports_at_open_crossings(string path)
    {
        foreach (Matrix matrix in Matrices())
        {
            for (int line = 0; line < Lines; line++)
            {
                BitMask open = matrix.Mask(line);
                int[] counts = new int[matrix.Ports];
                Kernels(path).CountPorts(matrix.Planes, line, open, counts);
                Assert.Equal(Enumerable.Range(0, matrix.Ports).Select(port => matrix.Crossings(line, port).Count(crossing => open[crossing] == 1)), counts);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Lists_cells_and_writes_nothing_outside_its_spans(string path)
    {
        const int Guard = 64, Untouched = -7;
        foreach (Matrix matrix in Matrices())
        {
            foreach (int spare in new[] { 0, 63, 2000 })
            {
                int line = spare % Lines, except = spare % matrix.Ports;
                BitMask open = matrix.Mask(line);
                (int, int)[] expected = [.. from port in Enumerable.Range(0, matrix.Ports)
                                            from crossing in matrix.Crossings(line, port)
                                            where port != except && open[crossing] == 1
                                            select (crossing, port)];
                int room = expected.Length + spare;
                int[] crossings = [.. Enumerable.Repeat(Untouched, room + Guard)], ports = [.. crossings];
                int count = Kernels(path).ListCells(matrix.Planes, line, except, open, crossings.AsSpan(0, room), ports.AsSpan(0, room));
                Assert.True(expected.SequenceEqual(crossings.Zip(ports).Take(count)));
                Assert.True(crossings[room..].Concat(ports[room..]).All(value => value == Untouched));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Removes_a_line_from_the_counts_of_its_crossings(string path)
    {
        foreach (Matrix matrix in Matrices())
        {
            var crossing = new LineCounts(matrix.Length, matrix.Ports);
            int CountFrom(int line, int port, int at) => matrix.Cells[line..].Count(cells => cells[at] == port);
            for (int i = 0; i < matrix.Ports * matrix.Length; i++)
            {
                crossing.Counts[i % matrix.Ports, i / matrix.Ports] = CountFrom(0, i % matrix.Ports, i / matrix.Ports);
            }

            Kernels(path).RemoveLine(matrix.Planes, 0, crossing);
            int largest = Kernels(path).RemoveLine(matrix.Planes, 1, crossing);

            int[][] counts = [.. Enumerable.Range(0, matrix.Length).Select(at => Enumerable.Range(0, matrix.Ports).Select(port => CountFrom(2, port, at)).ToArray())];
            int[] shares = [.. counts.Select(line => line.Max() > 1 ? BitConverter.SingleToInt32Bits((float)line.Max() / line.Sum()) : 0)];
            Assert.True(counts.Index().All(line => line.Item.SequenceEqual(crossing.Counts.GetColumn(line.Index).ToArray())));
            Assert.True(crossing.Shares.StartsWith(shares));
            Assert.Equal((shares.Max(), shares.Max()), (largest, Kernels(path).MaxShare(crossing)));
        }
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Places_each_line_at_its_best_when_cold_and_as_the_scalar_path_does_when_hot(string path)
    {
        foreach (Matrix matrix in Matrices())
        {
            int wildcards = matrix.Length % (Lines + 1);
            int[] order = [3, 0, 4, 1, 2], ports = [.. order.Select((line, position) => position < wildcards ? line % matrix.Ports : 0)];
            Placement[] Place(string on, double temperature)
            {
                var placements = new Placement[matrix.Length];
                for (int first = 0; first < matrix.Length; first += Placement.BlockLines)
                {
                    Span<Placement> block = placements.AsSpan(first, Math.Min(Placement.BlockLines, matrix.Length - first));
                    Kernels(on).Place(matrix.Planes, new CrossingOrder(order, ports, wildcards), new Noise(7, temperature), first, block);
                }

                return placements;
            }

            int Served(int at, int slot, int port) =>
                Enumerable.Range(0, Lines).Count(position => matrix.Cells[order[position]][at] == (slot == Placement.None || position < slot ? ports[position] : port));
            int Gain(int at, int slot, int port) => Served(at, slot, port) - (slot == Placement.None ? 0 : 1);
            int Best(int at) => Enumerable.Range(-1, wildcards + 2).Max(slot => Enumerable.Range(0, matrix.Ports).Max(port => Gain(at, slot, port)));

            Placement[] hot = Place(path, 2);
            Assert.True(Place(path, 0).Index().All(line => Gain(line.Index, line.Item.Slot, line.Item.Port) == Best(line.Index)));
            Assert.True(hot.Index().All(line => line.Item.Slot <= wildcards && line.Item.Served == Served(line.Index, line.Item.Slot, line.Item.Port)));
            Assert.True(hot.SequenceEqual(Place("scalar", 2)));
        }
    }

    [Fact]
    public void Transposed_planes_hold_the_same_cells()
    {
        foreach (Matrix matrix in Matrices())
        {
            BitPlanes turned = matrix.Planes.Transpose(), back = turned.Transpose();
            int[] crossings = new int[matrix.Length + Lines], ports = new int[crossings.Length];
            bool Holds(BitPlanes planes, int line, IEnumerable<int> cells) => cells.Index().Where(cell => cell.Item != Empty).OrderBy(cell => cell.Item)
                .SequenceEqual(crossings.Zip(ports).Take(VectorPath.Widest.ListCells(planes, line, Empty, new BitMask(planes.Crossings), crossings, ports)));

            Assert.True(Enumerable.Range(0, matrix.Length).All(at => Holds(turned, at, matrix.Cells.Select(cells => cells[at]))));
            Assert.True(Enumerable.Range(0, Lines).All(line => Holds(back, line, matrix.Cells[line])));
            Assert.Equal(matrix.Cells.Sum(cells => cells.Count(port => port != Empty)), turned.CountCells());
        }
    }

    [Fact]
    public void The_largest_id_is_found_at_every_position()
    {
        for (int length = 1; length < 40; length++)
        {
            for (int at = 0; at < length; at++)
            {
                int[] ids = [.. Enumerable.Range(0, length).Select(i => i == at ? -2 : i)];
                Assert.Equal(uint.MaxValue - 1, Columns.MaxUnsigned(ids));
            }
        }
    }

    [Fact]
    public void Positions_are_sorted_by_key_at_every_length_and_key_size()
    {
        var random = new Random(1);
        for (int count = 0; count < 220; count++)
        {
            int spread = 1 << (count % 23);
            int[] keys = [.. Enumerable.Range(0, count + Columns.SortPadding).Select(key => key * spread)], order = new int[keys.Length];
            random.Shuffle(keys);
            Columns.SortPositions(keys, count, keys.Max(), order, new int[keys.Length]);
            Assert.True(Enumerable.Range(0, count).OrderBy(position => keys[position]).SequenceEqual(order[..count]));
        }
    }

    private static PlaneKernels Kernels(string path) => VectorPath.Supported().First(kernels => kernels.Name == path);

    private static IEnumerable<Matrix> Matrices() => Lengths.SelectMany(length => new Matrix[] { new(length, 2), new(length, 3 + (length % 4)) });

    /// <summary>Lines from full of one port to nearly empty, so that words have any number of bits.</summary>
    private sealed class Matrix
    {
        public Matrix(int length, int ports)
        {
            var random = new Random(length + ports);
            (Length, Ports, Planes) = (length, ports, new BitPlanes(Lines, ports, length));
            Cells = [.. Enumerable.Range(0, Lines).Select(line => Enumerable.Range(0, length)
                .Select(_ => line == 0 ? ports - 1 : random.Next(Lines) < line - 1 ? Empty : random.Next(ports)).ToArray())];
            for (int i = 0; i < Lines * length; i++)
            {
                if (Cells[i / length][i % length] is not Empty and int port)
                {
                    Planes.Set([i / length], [i % length], [port]);
                }
            }
        }

        public int Length { get; }

        public int Ports { get; }

        public int[][] Cells { get; }

        public BitPlanes Planes { get; }

        public IEnumerable<int> Crossings(int line, int port) => Enumerable.Range(0, Length).Where(at => Cells[line][at] == port);

        /// <summary>Full for line 0, and else with holes.</summary>
        public BitMask Mask(int line)
        {
            var mask = new BitMask(Length);
            for (int at = line; line > 0 && at < Length; at += line + 2)
            {
                mask.Remove(at);
            }

            return mask;
        }
    }
}
