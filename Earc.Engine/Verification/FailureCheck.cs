namespace Earc.Engine.Verification;

/// <summary>Fails each link in turn, and looks for a demand that the whole network would still connect but the awake arcs do not.</summary>
internal sealed class FailureCheck(Plan plan)
{
    private readonly ILookup<int, int> leaving = Enumerable.Range(0, plan.Awake.Length).ToLookup(arc => plan.Network.Arcs[arc].From);

    public IEnumerable<(string Link, Demand Demand)> Cuts()
    {
        ILookup<int, Demand> bySource = plan.Network.Demands.ToLookup(demand => demand.Source);
        foreach (IGrouping<string, int> link in Enumerable.Range(0, plan.Awake.Length).GroupBy(arc => plan.Network.Arcs[arc].Link))
        {
            int[] failed = [.. link];
            int[][] awake = Onward(arc => plan.Awake[arc] && !failed.Contains(arc));

            // When each lost arc can be bypassed, every path that was there before has a stand-in.
            if (failed.All(arc => !plan.Awake[arc] || Reached(awake, plan.Network.Arcs[arc].From)[plan.Network.Arcs[arc].To]))
            {
                continue;
            }

            int[][] whole = Onward(arc => !failed.Contains(arc));
            foreach (IGrouping<int, Demand> demands in bySource)
            {
                (bool[] byAwake, bool[] byWhole) = (Reached(awake, demands.Key), Reached(whole, demands.Key));
                if (demands.Where(demand => byWhole[demand.Destination] && !byAwake[demand.Destination]).Take(1).ToArray() is [Demand cut])
                {
                    yield return (link.Key, cut);
                    break;
                }
            }
        }
    }

    private static bool[] Reached(int[][] onward, int start)
    {
        bool[] seen = new bool[onward.Length];
        var pending = new Stack<int>([start]);
        for (seen[start] = true; pending.TryPop(out int node);)
        {
            foreach (int next in onward[node])
            {
                if (!seen[next])
                {
                    seen[next] = true;
                    pending.Push(next);
                }
            }
        }

        return seen;
    }

    private int[][] Onward(Func<int, bool> usable) =>
        [.. Enumerable.Range(0, plan.Network.Nodes.Length).Select(node => leaving[node].Where(usable).Select(arc => plan.Network.Arcs[arc].To).ToArray())];
}
