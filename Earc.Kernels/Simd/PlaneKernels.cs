using System.Numerics;
using System.Runtime.CompilerServices;

namespace Earc.Kernels.Simd;

/// <summary>The kernels, written once for every width. Each checks its arguments' shapes, and then runs on pointers.</summary>
internal sealed unsafe class PlaneKernels<TSimd, TVector> : PlaneKernels
    where TSimd : struct, ISimd<TVector>
    where TVector : unmanaged
{
    public override string Name => TSimd.Name;

    public override void CountPorts(BitPlanes planes, int line, BitMask open, Span<int> counts)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(open.Length, planes.Crossings);
        counts = counts[..planes.Ports];
        int words = planes.Words;
        fixed (ulong* start = &planes.Start(line), mask = open.Words)
        {
            // Summing a vector's lanes costs more than counting a word or two.
            ulong* run = start;
            for (int port = 0; port < counts.Length; port++, run += words)
            {
                counts[port] = words <= 2 ? Scalar.CountCommon(run, mask, words) : TSimd.CountCommon(run, mask, words);
            }
        }
    }

    public override int ListCells(BitPlanes planes, int line, int exceptPort, BitMask open, Span<int> crossings, Span<int> ports)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(open.Length, planes.Crossings);
        ArgumentOutOfRangeException.ThrowIfNotEqual(ports.Length, crossings.Length);
        int words = planes.Words, count = 0;
        fixed (ulong* start = &planes.Start(line), mask = open.Words)
        fixed (int* positions = crossings, portColumn = ports)
        {
            ulong* run = start;
            for (int port = 0; port < planes.Ports; port++, run += words)
            {
                if (port == exceptPort)
                {
                    continue;
                }

                int room = crossings.Length - count, found;
                if (room >= 64 * words)
                {
                    found = Decode(run, mask, words, positions + count);
                    TVector value = TSimd.Broadcast(port);
                    for (int i = 0; i < found; i += TSimd.Lanes)
                    {
                        Store(portColumn + count + i, value);
                    }
                }
                else
                {
                    found = DecodeExactly(run, mask, words, crossings[count..]);
                    ports.Slice(count, found).Fill(port);
                }

                count += found;
            }
        }

        return count;
    }

    public override int RemoveLine(BitPlanes planes, int line, LineCounts crossing)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(crossing.Lines, planes.Crossings);
        ArgumentOutOfRangeException.ThrowIfNotEqual(crossing.Ports, planes.Ports);
        nint stride = crossing.Stride, runLength = 2 * planes.Words;
        int portCount = planes.Ports;
        TVector one = TSimd.Broadcast(1), minusOne = TSimd.Broadcast(-1), largest = default;
        fixed (ulong* start = &planes.Start(line))
        fixed (int* cells = crossing.Cells)
        {
            for (nint lane = 0; lane < stride; lane += TSimd.Lanes)
            {
                TVector laneBits = BitTables.LaneBits<TVector>(lane), top = default, total = default;
                int* bits = (int*)start + (lane >> 5), counts = cells + lane;
                for (int port = 0; port < portCount; port++, bits += runLength, counts += stride)
                {
                    TVector count = TSimd.AddWhereSet(Load(counts), minusOne, *bits, laneBits);
                    Store(counts, count);
                    top = TSimd.Max(top, count);
                    total = TSimd.Add(total, count);
                }

                TVector share = TSimd.SelectWhereGreater(top, one, TSimd.Ratio(top, total), default);
                Store(counts, share);
                largest = TSimd.Max(largest, share);
            }
        }

        return MaxLane(largest);
    }

    public override int MaxShare(LineCounts lines)
    {
        TVector largest = default;
        fixed (int* shares = lines.Shares)
        {
            for (nint lane = 0, stride = lines.Stride; lane < stride; lane += TSimd.Lanes)
            {
                largest = TSimd.Max(largest, Load(shares + lane));
            }
        }

        return MaxLane(largest);
    }

    public override void Place(BitPlanes planes, CrossingOrder crossings, Noise noise, int firstLine, Span<Placement> placements) =>
        PlacementKernel<TSimd, TVector>.Place(planes, crossings, noise, firstLine, placements);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Decode(ulong* run, ulong* mask, int words, int* positions)
    {
        int* next = positions;
        for (int i = 0; i < words; i++)
        {
            ulong word = run[i] & mask[i];
            TSimd.Decode(word, 64 * i, next);
            next += BitOperations.PopCount(word);
        }

        return (int)(next - positions);
    }

    /// <summary>For the end of a span, where a vector's spare lanes would land outside it.</summary>
    private static int DecodeExactly(ulong* run, ulong* mask, int words, Span<int> positions)
    {
        int count = 0;
        for (int i = 0; i < words; i++)
        {
            for (ulong word = run[i] & mask[i]; word != 0; word &= word - 1)
            {
                positions[count++] = (64 * i) + BitOperations.TrailingZeroCount(word);
            }
        }

        return count;
    }

    private static int MaxLane(TVector vector)
    {
        int largest = int.MinValue;
        for (int lane = 0; lane < TSimd.Lanes; lane++)
        {
            largest = Scalar.Max(largest, ((int*)&vector)[lane]);
        }

        return largest;
    }

    private static TVector Load(int* source) => Unsafe.ReadUnaligned<TVector>(source);

    private static void Store(int* destination, TVector value) => Unsafe.WriteUnaligned(destination, value);
}
