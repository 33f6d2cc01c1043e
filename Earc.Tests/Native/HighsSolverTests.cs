using Earc.Ilp;
using Earc.Native;
using Earc.Tests.Support;

namespace Earc.Tests.Native;

public class HighsSolverTests
{
    [Theory]
    [InlineData(false, double.PositiveInfinity, 3)]
    [InlineData(false, 3.0001, 3)]
    [InlineData(false, 2.9, double.PositiveInfinity)]
    [InlineData(true, double.PositiveInfinity, 2.5)]
    public void The_bound_is_the_optimum_unless_that_is_cut_off(bool isRelaxed, double cutoff, double bound)
    {
        using var solver = new HighsSolver(CoverOfPentagon(), new HighsSettings { IsRelaxed = isRelaxed, Cutoff = cutoff });
        HighsResult result = solver.Solve(() => false);
        Assert.True(result.IsComplete);
        Assert.Equal(bound, result.Bound, 1e-9);
        Assert.Equal(bound, result.Solutions.LastOrDefault()?.Values.Sum() ?? double.PositiveInfinity, 1e-9);
    }

    [Fact]
    public void Rows_added_between_solves_count()
    {
        LinearModel model = CoverOfPentagon();
        using var solver = new HighsSolver(model, new HighsSettings { IsRelaxed = true });
        Assert.Equal(2.5, solver.Solve(() => false).Bound, 1e-9);
        model.Plus([0, 1, 2, 3, 4]).AtLeast(3, $"odd");
        Assert.Equal(3, solver.Solve(() => false).Bound, 1e-9);
        model.AtLeast(1, $"impossible");
        Assert.Equal(double.PositiveInfinity, solver.Solve(() => false).Bound);
    }

    [Fact]
    public void A_stopped_solve_keeps_its_solutions_and_claims_no_proof()
    {
        // A market split: branching takes hours to prove how near to halves six sums of fifty numbers can come.
        var random = new Random(1);
        var model = new LinearModel();
        int[] items = [.. Enumerable.Range(0, 50).Select(_ => model.AddBinary(0, $"item"))];
        for (int row = 0; row < 6; row++)
        {
            int[] sizes = [.. items.Select(_ => random.Next(1, 100))];
            int missing = model.AddContinuous(1, sizes.Sum(), $"missing");
            Array.ForEach(items, item => model.Plus(item, sizes[item]));
            model.Plus(missing).Exactly(sizes.Sum() / 2, $"half");
        }

        // A busy machine may stop the first tries before HiGHS has begun.
        HighsResult result = null;
        for (int patience = 5; result is not { Solutions.Count: > 0 }; patience *= 2)
        {
            Assert.InRange(patience, 0, 5000);
            using var solver = new HighsSolver(model, new HighsSettings());
            int polls = 0;
            result = solver.Solve(() => ++polls > patience);
            Assert.False(result.IsComplete);
        }

        Assert.True(result.Bound < result.Solutions[^1].Objective);
    }

    [Theory]
    [InlineData(null, "does not exist")]
    [InlineData("not a library", "does not load")]
    public void A_library_that_cannot_be_used_is_a_clear_error(string? content, string cause)
    {
        using var folder = new TempFolder();
        string path = content is null ? folder["libhighs.so"] : folder.Write("libhighs.so", content);
        string message = Assert.Throws<EarcException>(() => ExactSolvers.Require(HighsLibrary.Load(path))).Message;
        Assert.All([path, cause, "EARC_HIGHS"], part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    [Fact]
    public void The_library_and_its_notice_come_with_the_build()
    {
        Assert.Equal("1.12.0", HighsLibrary.Load(null).Version);
        Assert.Equal("1.12.0", HighsLibrary.Load(AppContext.BaseDirectory).Version);
        Assert.True(File.Exists(Path.Combine(AppContext.BaseDirectory, "HIGHS-NOTICE.txt")));
    }

    private static LinearModel CoverOfPentagon()
    {
        var model = new LinearModel();
        int[] corners = [.. Enumerable.Range(0, 5).Select(_ => model.AddBinary(1, $"corner"))];
        Array.ForEach(corners, corner => model.Plus(corner).Plus((corner + 1) % 5).AtLeast(1, $"side"));
        return model;
    }
}
