using Earc.Bench.Benchmarks;
using static Earc.Bench.Markdown;

namespace Earc.Bench;

/// <summary>Runs every benchmark briefly, and prints the tables of docs/performance.md.</summary>
internal static class Overview
{
    public static int Run(TextWriter output)
    {
        PrintMachine(output);
        PrintKernels(output);
        PrintDijkstra(output);
        PrintGrowth(output);
        return 0;
    }

    private static void PrintKernels(TextWriter output)
    {
        var kernels = Measurements.Of<KernelBenchmarks>(Measurements.Steady);
        var bandwidth = Measurements.Of<BandwidthBenchmarks>(Measurements.Steady);
        double loop = Measurements.Of<CountLoopBenchmarks>(Measurements.Steady).Ms(nameof(CountLoopBenchmarks.Count));
        string[] paths = [.. KernelBenchmarks.Paths];
        PrintTable(output, "Port counts", ["Path", "Time", "Against the loop"], [
            ["Loop over the rules", Time(loop), Ratio(1)],
            .. paths.Reverse().Select(path => (Path: path, Ms: kernels.Ms(nameof(KernelBenchmarks.Count), path))).Select(run => new[] { $"Planes, {run.Path}", Time(run.Ms), Ratio(loop / run.Ms) })]);

        const string Read = nameof(BandwidthBenchmarks.Read), Write = nameof(BandwidthBenchmarks.Write);
        double Bandwidth(string access, int bytes) => bytes / bandwidth.Ms(access, bytes) / 1e6;
        int[] sizes = [BandwidthBenchmarks.Planes, BandwidthBenchmarks.Columns, BandwidthBenchmarks.Memory];
        PrintTable(output, "Bandwidth of one core", ["Buffer", "Read, GB/s", "Write, GB/s"], sizes.Select(size => new[] { Size(size), Figure(Bandwidth(Read, size)), Figure(Bandwidth(Write, size)) }));

        var shapes = new KernelBenchmarks();
        string[] Row(string kernel, string access, int buffer)
        {
            double rate = shapes.BytesOf(kernel) / kernels.Ms(kernel, paths[0]) / 1e6;
            return [kernel, .. paths.Select(path => Time(kernels.Ms(kernel, path))), Size(kernels.Allocated(kernel, paths[0])), Figure(rate),
                $"{100 * rate / Bandwidth(access, buffer):0}%", $"{100 * rate / Bandwidth(access, BandwidthBenchmarks.Memory):0}%"];
        }

        PrintTable(output, "Kernels", ["Kernel", .. paths, "Allocated", "GB/s", "Of cache bandwidth", "Of memory bandwidth"], [
            Row(nameof(KernelBenchmarks.Count), Read, BandwidthBenchmarks.Planes),
            Row(nameof(KernelBenchmarks.List), Write, BandwidthBenchmarks.Columns),
            Row(nameof(KernelBenchmarks.Remove), Read, BandwidthBenchmarks.Planes),
            Row(nameof(KernelBenchmarks.Place), Read, BandwidthBenchmarks.Planes)]);
    }

    private static void PrintDijkstra(TextWriter output)
    {
        const string Kernel = nameof(DijkstraBenchmarks.Kernel), Framework = nameof(DijkstraBenchmarks.Framework);
        var runs = Measurements.Of<DijkstraBenchmarks>(Measurements.Steady);
        PrintTable(output, "Dijkstra", ["Nodes", "On PriorityQueue", "Earc", "Speed-up", "Allocated"], DijkstraBenchmarks.Sizes.Select(nodes => new[]
        {
            $"{nodes}", Time(runs.Ms(Framework, nodes)), Time(runs.Ms(Kernel, nodes)), Ratio(runs.Ms(Framework, nodes) / runs.Ms(Kernel, nodes)), Size(runs.Allocated(Kernel, nodes)),
        }));
    }

    private static void PrintGrowth(TextWriter output)
    {
        var growth = Measurements.Of<GrowthBenchmarks>(Measurements.Brief);
        var search = Measurements.Of<SearchBenchmarks>(Measurements.Once);
        string[] methods = [nameof(GrowthBenchmarks.Build), nameof(GrowthBenchmarks.DefaultPort), nameof(GrowthBenchmarks.Direction), nameof(GrowthBenchmarks.Greedy)];
        PrintTable(
            output,
            "Growth: time, and memory allocated",
            ["Table", "Rules", "Build", "default-port", "direction", "greedy", "search"],
            from shape in Shapes.Names
            from rules in Shapes.Sizes
            select (string[])[
                shape,
                $"{rules:N0}",
                .. methods.Select(method => $"{Time(growth.Ms(method, shape, rules))}, {Size(growth.Allocated(method, shape, rules))}"),
                Time(search.Ms(nameof(SearchBenchmarks.Search), shape, rules))]);
    }
}
