using Earc.Engine;
using Earc.Engine.Planning;
using Earc.Native;

namespace Earc.Ilp.Cuts;

/// <summary>The rows over arcs that have been found so far, and the searches that find more. All of one solve's models share it.</summary>
internal sealed class CutPool
{
    // Whole solutions cost a solve each, so they are searched harder than fractional ones.
    private static readonly double[] Noises = [0, 0.3, 0.6, 1, 1.5];

    private readonly PlanProblem problem;
    private readonly SolveContext context;
    private readonly CutSets cutSets;
    private readonly ConnectivityCuts connectivity;
    private readonly CapacityCuts capacity;
    private readonly PathLimitCuts pathLimits;
    private readonly List<ArcRow> rows = [];
    private readonly HashSet<ArcRow> known = [];
    private readonly int permanent;

    public CutPool(PlanProblem problem, SolveContext context)
    {
        (this.problem, this.context) = (problem, context);
        cutSets = new CutSets(problem);
        connectivity = new ConnectivityCuts(problem, cutSets, context);
        capacity = new CapacityCuts(problem, cutSets, context);
        pathLimits = new PathLimitCuts(problem, cutSets, context);
        foreach (ArcRow row in cutSets.RowsOfRouters().Concat(RowToJoin(_ => false)))
        {
            Add(row);
        }

        permanent = rows.Count;
    }

    public int Count => rows.Count;

    public static bool[] AwakeIn(double[] values, PlanProblem problem) => [.. values.Take(problem.ArcCount).Select(value => value > 0.5)];

    public bool Add(ArcRow row)
    {
        bool isNew = known.Add(row);
        if (isNew)
        {
            rows.Add(row);
        }

        return isNew;
    }

    /// <summary>Adds the rows from a position on to a model.</summary>
    public void AddTo(LinearModel model, int first = 0) => rows[first..].ForEach(row => row.AddTo(model));

    /// <summary>Adds rows that a fractional solution breaks.</summary>
    public void Separate(double[] values) => AddBroken(connectivity.Find(values).Concat(capacity.Find(values[..problem.ArcCount], 0)), values);

    /// <summary>Adds rows that a choice of awake arcs breaks, and says whether there are any, new or not.</summary>
    public bool Separate(bool[] awake)
    {
        double[] values = [.. awake.Select(isAwake => isAwake ? 1.0 : 0)];
        IEnumerable<ArcRow> found = connectivity.Find(values)
            .Concat(RowToJoin(arc => awake[arc]))
            .Concat(Noises.SelectMany(noise => capacity.Find(values, noise)));

        // A missing connection also breaks every path limit and every failure, with rows that say less.
        return AddBroken(found, values) || AddBroken(pathLimits.Find(awake).Concat(connectivity.FindAfterFailures(awake).TakeWhile(_ => !context.ShouldStop)), values);
    }

    /// <summary>The rows that awake arcs break after some link fails. This search is never cut short, so none means that they survive.</summary>
    public List<ArcRow> BrokenAfterFailures(bool[] awake) => [.. connectivity.FindAfterFailures(awake)];

    /// <summary>Forgets the rows that a solution keeps with room to spare. They slow every solve, and come back if they are needed.</summary>
    public void DropSlack(double[] values)
    {
        List<ArcRow> tight = [.. rows.Where((row, index) => index < permanent || row.Shortfall(values) > -ArcRow.LeastViolation)];
        rows.Clear();
        rows.AddRange(tight);
        known.IntersectWith(tight);
    }

    private ArcRow[] RowToJoin(Predicate<int> isJoined) => problem.Options.Sleep == SleepMode.Links ? [cutSets.RowToJoin(isJoined)] : [];

    private bool AddBroken(IEnumerable<ArcRow> found, double[] values)
    {
        List<ArcRow> broken = [.. found.Where(row => row.Shortfall(values) > ArcRow.LeastViolation)];
        broken.ForEach(row => Add(row));
        return broken.Count > 0;
    }
}
