using Earc.Engine.Planning;
using Earc.Native;

namespace Earc.Ilp.Plans;

/// <summary>How every model of a plan begins: column <c>a</c> says whether arc <c>a</c> is awake.</summary>
internal static class ArcColumns
{
    // HiGHS takes far larger costs for infinite. A lower cost keeps every bound valid.
    private const double HighestCost = 1e13;

    public static LinearModel NewModel(PlanProblem problem, double unit, ModelNames? names = null)
    {
        var model = new LinearModel(keepsNames: names is not null);
        for (int arc = 0; arc < problem.ArcCount; arc++)
        {
            model.AddBinary(Cost(problem.PowerOn[arc], unit), $"awake_{NameOf(problem, names!, arc)}");
            if (problem.Pinned[arc])
            {
                model.Fix(arc, 1);
            }

            if (problem.SleepsWith[arc] is >= 0 and int twin && twin < arc)
            {
                model.Plus(twin).Minus(arc).Exactly(0, $"wholeLink_{NameOf(problem, names!, twin)}");
            }
        }

        return model;
    }

    public static double Cost(double power, double unit) => Math.Min(power / unit, HighestCost);

    public static string NameOf(PlanProblem problem, ModelNames names, int arc) => $"{names.Source(problem.Tail[arc])}_{names.Port(arc)}";

    /// <summary>Adds what leaves a node, less what enters it, to the row being written.</summary>
    public static LinearModel PlusOutflow(this LinearModel model, PlanProblem problem, int node, ReadOnlySpan<int> columnOfArc)
    {
        foreach ((int arc, _) in problem.Outgoing[node])
        {
            model.Plus(columnOfArc[arc]);
        }

        foreach ((int arc, _) in problem.Incoming[node])
        {
            model.Minus(columnOfArc[arc]);
        }

        return model;
    }
}
