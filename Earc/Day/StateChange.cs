namespace Earc.Day;

/// <summary>What an operator must switch to go from one plan to the next.</summary>
/// <param name="Links">The links with an arc that wakes or goes to sleep.</param>
/// <param name="Woken">How many arcs wake.</param>
/// <param name="Slept">How many arcs go to sleep.</param>
internal sealed record StateChange(string[] Links, int Woken, int Slept)
{
    public static StateChange Between(Plan before, Plan after)
    {
        int[] changed = [.. Enumerable.Range(0, after.Awake.Length).Where(a => before.Awake[a] != after.Awake[a])];
        int woken = changed.Count(a => after.Awake[a]);
        return new StateChange([.. changed.Select(a => after.Network.Arcs[a].Link).Distinct()], woken, changed.Length - woken);
    }
}
