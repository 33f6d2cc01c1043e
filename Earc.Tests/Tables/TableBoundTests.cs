using Earc.Engine.Tables;

namespace Earc.Tests.Tables;

public sealed class TableBoundTests
{
    [Fact]
    public void It_lies_between_the_number_of_ports_and_the_optimum()
    {
        for (int seed = 0; seed < 600; seed++)
        {
            Rule[] rules = Naive.Varied(seed, 5);
            Assert.InRange(TableBound.Of(Table.Create(rules)), rules.DistinctBy(rule => rule.Port).Count(), Naive.Optimum(rules));
        }
    }

    [Fact]
    public void It_is_exact_when_each_destination_has_one_port()
    {
        Rule[] rules = [.. Naive.Uniform(40, 40, 1, 0.5, 1).Select(rule => rule with { Port = rule.Destination % 4 })];
        Assert.Equal(31, TableBound.Of(Table.Create(rules)));
    }

    [Fact]
    public void It_counts_the_exceptions_of_a_noisy_table()
    {
        // Each of the 200 lines of a Latin square with five ports saves at most 19 rules, and the default 99 more.
        Rule[] rules = [.. Naive.Uniform(100, 100, 1, 1, 1).Select(rule => rule with { Port = (rule.Source + rule.Destination) % 5 })];
        Assert.Equal(10_000 - (200 * 19) - 99, TableBound.Of(Table.Create(rules)));
    }
}
