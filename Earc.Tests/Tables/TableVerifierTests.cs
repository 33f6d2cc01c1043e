using Earc.Engine.Verification;

namespace Earc.Tests.Tables;

public sealed class TableVerifierTests
{
    [Fact]
    public void It_agrees_with_a_scan_on_damaged_tables()
    {
        int damaged = 0, sound = 0;
        for (int seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            Rule[] rules = [.. Naive.Varied(seed, 8).Select(rule => seed % 5 == 0 ? rule with { Port = rule.Port + 253 } : rule)];
            if (rules.Length == 0)
            {
                continue;
            }

            Table table = Table.Create(rules);
            List<Rule> compressed = [.. Compressor.Compress(table, new CompressOptions { Method = CompressionMethod.Greedy }).Rules];
            int at = random.Next(compressed.Count);
            Rule rule = compressed[at];
            compressed.RemoveAt(at);
            Rule[][] changes = [[], [rule], [rule with { Port = rule.Port + 256 }, rule], [rule, rule with { Port = -1 }], [rule with { Source = Rule.Any }], [rule with { Source = 999 }]];
            compressed.InsertRange(random.Next(2) == 0 ? at : random.Next(compressed.Count + 1), changes[random.Next(changes.Length)]);

            Rule? expected = Naive.FirstMismatch(rules, [.. compressed]);
            Assert.Equal(expected, TableVerifier.FindMismatch(table, RuleList.From([.. compressed]), 1));
            _ = expected is null ? sound++ : damaged++;
        }

        Assert.True(damaged > 100 && sound > 100);
    }

    [Fact]
    public void Threads_still_report_the_first_mismatch()
    {
        Rule[] rules = [.. Enumerable.Range(0, 150_000).Select(i => new Rule(i, i, i is 70_000 or 140_000 ? 1 : 0))];
        Assert.Equal(rules[70_000], TableVerifier.FindMismatch(Table.Create(rules), RuleList.From([new(Rule.Any, Rule.Any, 0)]), 3));
    }
}
