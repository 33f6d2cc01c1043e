using Earc.Tests.Support;

namespace Earc.Tests.Planning;

public class LimitTests
{
    [Theory]
    [InlineData(PlanMethod.Search)]
    [InlineData(PlanMethod.Heuristic)]
    public void All_limits_together_are_kept(PlanMethod method)
    {
        Network network = TestNetworks.Backbone(12, 4);
        Plan classic = network.Planned(new PlanOptions { Method = PlanMethod.Classic });
        var options = new PlanOptions
        {
            Method = method,
            Sleep = SleepMode.Links,
            Rules = 20,
            Reserve = 2,
            MaxUtilization = 0.7,
            MaxHops = classic.Summary.MaxHops + 1,
            MaxDelayMs = 1.3 * classic.Summary.MaxDelayMs,
            SurviveLinkFailure = true,
        };

        PlanSummary summary = network.Planned(options).Summary;

        Assert.InRange(summary.ActiveArcs, 24, network.Arcs.Length - 2);
        Assert.InRange(summary.MaxRules, 1, 18);
        Assert.InRange(summary.MaxUtilization, 0, 0.7);
        Assert.InRange(summary.MaxHops, 1, options.MaxHops.Value);
        Assert.InRange(summary.MaxDelayMs, 0, options.MaxDelayMs.Value);
    }

    [Theory]
    [InlineData(PlanMethod.Search)]
    [InlineData(PlanMethod.Heuristic)]
    public void Survival_keeps_a_spare_path_only_where_the_network_has_one(PlanMethod method)
    {
        Plan plan = TestNetworks.Of("A-B B-C A-C C-D", "A>D").Planned(new PlanOptions { Method = method, SurviveLinkFailure = true });

        Assert.Equal([true, false, true, false, true, false, true, false], plan.Awake.ToArray());
    }

    [Fact]
    public void Connect_all_routes_the_pairs_that_would_be_lost()
    {
        Network network = TestNetworks.Of("A-B B-C C-A", "A>B B>A");

        VerificationResult without = Planner.Verify(network.Planned());
        VerificationResult with = Planner.Verify(network.Planned(new PlanOptions { ConnectAll = true }));

        Assert.Equal((true, 2, 2), (without.IsValid, without.LoopingPairs, without.DroppedPairs));
        Assert.Equal((true, 0, 0), (with.IsValid, with.LoopingPairs, with.DroppedPairs));
    }

    [Theory]
    [InlineData(PlanMethod.Search)]
    [InlineData(PlanMethod.Heuristic)]
    [InlineData(PlanMethod.Exact)]
    public void With_no_traffic_everything_sleeps(PlanMethod method)
    {
        PlanSummary summary = TestNetworks.Of("A-B B-C", "").Planned(new PlanOptions { Method = method }).Summary;

        Assert.Equal((SolveStatus.Optimal, 0), (summary.Status, summary.ActiveArcs));
    }

    [Theory]
    [InlineData(PlanMethod.Search)]
    [InlineData(PlanMethod.Heuristic)]
    public void An_arc_may_be_filled_exactly_although_the_sum_rounds_up(PlanMethod method) =>
        Assert.Equal(1, TestNetworks.Of("A-B B-C:0.3", "A>C:0.1 B>C:0.2").Planned(new PlanOptions { Method = method }).Summary.MaxUtilization, 9);
}
