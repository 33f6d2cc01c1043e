using System.Text.Json;
using Earc.Tests.Support;

namespace Earc.Tests.Ilp;

[Trait("Category", "Slow")]
public class ReferenceNetworkTests
{
    [SkippableTheory]
    [InlineData("default-port", "0.3", 16)]
    [InlineData("search", "1", 20)]
    public void The_optimum_of_atlanta_is_proven(string compression, string scale, int arcs)
    {
        JsonElement summary = Summary("atlanta", "--method", "exact", "--compression", compression, "--scale", scale);
        Assert.Equal(("optimal", arcs), (summary.GetProperty("status").GetString(), summary.GetProperty("activeArcs").GetInt32()));
    }

    [SkippableFact]
    public void The_bound_of_zib54_rises_to_its_optimum() =>
        Assert.Equal(62, Summary("zib54", "--method", "heuristic", "--scale", "0.3", "--bound", "4").GetProperty("lowerBound").GetDouble());

    private static JsonElement Summary(string network, params string[] flags) =>
        CliRun.Of(["plan", PublicData.PathOf($"reference/{network}.txt"), "--json", .. flags]).Succeeds().Json;
}
