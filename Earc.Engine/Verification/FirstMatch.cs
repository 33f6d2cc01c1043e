namespace Earc.Engine.Verification;

/// <summary>One router's table as the verifier reads it: the position of the first rule of each kind that matches.</summary>
internal sealed class FirstMatch
{
    private readonly Rule[] rules;
    private readonly int nodeCount;
    private readonly Dictionary<int, int>? exact;
    private readonly int[]? bySource;
    private readonly int[]? byDestination;
    private readonly int byDefault;

    public FirstMatch(ReadOnlySpan<Rule> table, int nodeCount)
    {
        // A last rule that drops stands for "no match".
        rules = [.. table, new Rule(Rule.Any, Rule.Any, -1)];
        this.nodeCount = nodeCount;
        for (int position = table.Length; position >= 0; position--)
        {
            switch (rules[position])
            {
                case (Rule.Any, Rule.Any, _):
                    byDefault = position;
                    break;
                case (Rule.Any, int destination, _):
                    (byDestination ??= NoMatches())[destination] = position;
                    break;
                case (int source, Rule.Any, _):
                    (bySource ??= NoMatches())[source] = position;
                    break;
                case (int source, int destination, _):
                    (exact ??= [])[(source * nodeCount) + destination] = position;
                    break;
            }
        }
    }

    /// <summary>The arc on which a packet leaves, or -1 when it is dropped.</summary>
    public int ArcFor(int source, int destination)
    {
        int first = Math.Min(bySource?[source] ?? byDefault, byDestination?[destination] ?? byDefault);
        if (exact is not null && exact.TryGetValue((source * nodeCount) + destination, out int position))
        {
            first = Math.Min(first, position);
        }

        return rules[Math.Min(first, byDefault)].Port;
    }

    private int[] NoMatches() => [.. Enumerable.Repeat(rules.Length - 1, nodeCount)];
}
