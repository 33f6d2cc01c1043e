using Earc.Bench.Benchmarks;
using Earc.Generation;
using static Earc.Bench.Markdown;

namespace Earc.Bench.Compare;

/// <summary>Runs the C++ baseline and the built program in turn, on the same files. It starts in the project's root.</summary>
internal sealed class Comparison(string folder, TextWriter output)
{
    private const string Usage = "usage: ./build.sh compare [--data DIR] [--table FILE]";
    private const int TableRounds = 7;
    private const int PlanRounds = 3;

    private static readonly string EarcProgram = Path.GetFullPath("artifacts/earc");
    private static readonly string[] Threads = ["1", $"{Environment.ProcessorCount}"];
    private static readonly string[] TimeColumns = ["Baseline", "Earc, 1 thread", "Speed-up", $"Earc, {Environment.ProcessorCount} threads", "Speed-up"];
    private static readonly (string Earc, string Baseline)[] Methods = [("default-port", "default"), ("direction", "direction"), ("greedy", "greedy")];

    private readonly string baseline = Path.Combine(folder, "baseline");

    public static int Run(string[] arguments, TextWriter output)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("earc-compare-");
        try
        {
            (string? data, string? table) = Parse(arguments);
            new Comparison(folder.FullName, output).Run(data, table);
            return 0;
        }
        catch (EarcException failure)
        {
            Console.Error.WriteLine(failure.Message);
            return 2;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static (string? Data, string? Table) Parse(string[] arguments)
    {
        string? data = Environment.GetEnvironmentVariable("EARC_DATA") is { Length: > 0 } root ? Path.Combine(root, "reference") : null, table = null;
        foreach (string[] option in arguments.Chunk(2))
        {
            (data, table) = option switch
            {
                ["--data", var path] => (path, table),
                ["--table", var path] => (data, path),
                _ => throw new EarcException(Usage),
            };
        }

        return data is not null && (!Directory.Exists(data) || Directory.GetFiles(data, "*.txt").Length == 0) ? throw new EarcException($"{data}: not a folder with .txt networks")
            : table is not null && !File.Exists(table) ? throw new EarcException($"{table}: no such file")
            : (data, table);
    }

    /// <summary>Takes turns among the baseline and Earc at each thread count, so that a drift in the machine's speed falls on all alike.</summary>
    private static ProgramRun[][] Interleave(int rounds, Func<ProgramRun> theirs, Func<string, ProgramRun> ours) =>
        [.. Enumerable.Range(0, rounds).Select(_ => (ProgramRun[])[theirs(), .. Threads.Select(ours)])];

    private static double[] Medians(ProgramRun[][] rounds, Func<ProgramRun, double> theirs, Func<ProgramRun, double> ours) =>
        [.. rounds[0].Select((_, column) => rounds.Select(round => (column == 0 ? theirs : ours)(round[column])).Order().ElementAt(rounds.Length / 2))];

    private static double[] SolveTimes(ProgramRun[][] rounds) => Medians(rounds, run => run["ms"], run => run["solveMs"]);

    private static string[] Cells(double[] ms) => [Time(ms[0]), .. ms[1..].SelectMany(ours => new[] { Time(ours), Ratio(ms[0] / ours) })];

    private void Run(string? data, string? table)
    {
        ProgramRun.Of("g++", "-O3", "-march=native", "-std=c++17", "Earc.Bench/baseline/baseline.cpp", "-o", baseline);
        PrintMachine(output);
        output.WriteLine($"Baseline: {ProgramRun.Of("g++", "--version").Output.Split('\n')[0]}.");
        CompareCompressors(table ?? Write("million.csv", file => GeneratedFiles.WriteTable(Shapes.MillionRules(), file)));
        ComparePlanners(data is not null ? [.. Directory.GetFiles(data, "*.txt").Order(StringComparer.Ordinal)] : [
            "samples/europe.txt",
            Write("random-30.txt", file => GeneratedFiles.WriteNetwork(RandomNetworks.Create(30, null, null, seed: 1), "random", file)),
            Write("random-60.txt", file => GeneratedFiles.WriteNetwork(RandomNetworks.Create(60, null, null, seed: 1), "random", file))]);
    }

    private void CompareCompressors(string table)
    {
        // Earc goes first, since it says what is wrong with a file and the baseline does not.
        ProgramRun.Of(EarcProgram, "compress", table, "--method", "default-port", "--json");
        if (File.ReadLines(table).Skip(1).Any(line => line.Count(',') != 2 || !line.Split(',').All(label => int.TryParse(label, out int id) && id >= 0)))
        {
            throw new EarcException($"{table}: the baseline reads only a header and then rows of three whole numbers");
        }

        List<string[]> warm = [], cold = [], files = [];
        string result = Path.Combine(folder, "result.csv");
        foreach ((string method, string theirs) in Methods)
        {
            ProgramRun Compress(params string[] options) => ProgramRun.Of(EarcProgram, ["compress", table, "--method", method, "--json", .. options]);
            ProgramRun[][] repeated = Interleave(TableRounds, () => ProgramRun.Of(baseline, "compress", table, theirs), threads => Compress("--threads", threads, "--repeat", "9"));
            ProgramRun[][] once = Interleave(TableRounds, () => ProgramRun.Of(baseline, "compress", table, theirs, result), threads => Compress("--threads", threads, "-o", result));
            warm.Add([method, $"{repeated[0][0]["out"]:N0} / {repeated[0][1]["outputRules"]:N0}", .. Cells(SolveTimes(repeated))]);
            cold.Add([method, .. Cells(SolveTimes(once))]);
            files.Add([method, .. Cells(Medians(once, run => run.WallMs, run => run.WallMs))]);
        }

        PrintTable(output, "Solve time, median of nine in one process", ["Method", "Rules, baseline / Earc", .. TimeColumns], warm);
        PrintTable(output, "Solve time, first run in a process", ["Method", .. TimeColumns], cold);
        PrintTable(output, "File to file", ["Method", .. TimeColumns], files);
    }

    private void ComparePlanners(string[] networks)
    {
        List<string[]> rows = [];
        double[] total = new double[1 + Threads.Length];
        foreach ((string network, string scale) in networks.SelectMany(network => new[] { (network, "0.3"), (network, "1") }))
        {
            string name = $"{Path.GetFileNameWithoutExtension(network)} at {scale}";
            try
            {
                ProgramRun[][] runs = Interleave(
                    PlanRounds,
                    () => ProgramRun.Of(baseline, "plan", network, scale, "750", "direction"),
                    threads => ProgramRun.Of(EarcProgram, "plan", network, "--scale", scale, "--method", "heuristic", "--threads", threads, "--json"));
                double[] ms = SolveTimes(runs);
                total = [.. total.Zip(ms, (sum, time) => sum + time)];
                rows.Add([name, $"{runs[0][0]["active"]} / {runs[0][1]["activeArcs"]}", .. Cells(ms)]);
            }
            catch (EarcException failure)
            {
                output.WriteLine($"\nLeft out, {name}: {failure.Message}");
            }
        }

        PrintTable(output, "Heuristic planner, direction, 750 rules", ["Network", "Awake arcs, baseline / Earc", .. TimeColumns], rows.Count == 0 ? [] : [.. rows, ["All", "", .. Cells(total)]]);
    }

    private string Write(string name, Action<Stream> write)
    {
        using FileStream file = File.Create(Path.Combine(folder, name));
        write(file);
        return file.Name;
    }
}
