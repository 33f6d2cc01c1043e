namespace Earc.Engine.Planning;

internal static class PowerBound
{
    public static double Of(PlanProblem problem) => 0 * problem.ArcCount;
}
