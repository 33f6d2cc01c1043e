namespace Earc.CApi;

/// <summary><c>earc_compression_summary</c>.</summary>
internal struct CCompressionSummary(CompressionResult result)
{
    public nuint Size = 0;
    public SolveStatus Status = result.Status;
    public int InputRules = result.InputRules;
    public int OutputRules = result.OutputRules;
    public int LowerBound = result.LowerBound;
    public double RatioPercent = result.RatioPercent;
    public double SolveMs = result.SolveMs;
}

/// <summary><c>earc_plan_summary</c>.</summary>
internal struct CPlanSummary(Plan plan)
{
    public nuint Size = 0;
    public SolveStatus Status = plan.Summary.Status;
    public int NodeCount = plan.Network.Nodes.Length;
    public int ArcCount = plan.Network.Arcs.Length;
    public int ActiveArcs = plan.Summary.ActiveArcs;
    public int MaxRules = plan.Summary.MaxRules;
    public int MaxHops = plan.Summary.MaxHops;
    public double SavingsPercent = plan.Summary.SavingsPercent;
    public double Power = plan.Summary.Power;
    public double LowerBound = plan.Summary.LowerBound;
    public double GapPercent = plan.Summary.GapPercent;
    public double MaxUtilization = plan.Summary.MaxUtilization;
    public double MaxDelayMs = plan.Summary.MaxDelayMs;
    public double MaxStretch = plan.Summary.MaxStretch;
    public double SolveMs = plan.Summary.SolveMs;
}

/// <summary><c>earc_failure</c>.</summary>
internal unsafe struct CFailure(PlanFailure failure, byte* message, byte* advice)
{
    public nuint Size = 0;
    public FailureCause Cause = failure.Cause;
    public int HasDemand = failure.Demand is null ? 0 : 1;
    public int Source = failure.Demand?.Source ?? -1;
    public int Destination = failure.Demand?.Destination ?? -1;
    public double Volume = failure.Demand?.Volume ?? 0;
    public byte* Message = message;
    public byte* Advice = advice;
}

/// <summary><c>earc_verification</c>.</summary>
internal unsafe struct CVerification(VerificationResult result, nint* messages)
{
    public nuint Size = 0;
    public int ViolationCount = result.ViolationCount;
    public int MessageCount = result.Violations.Length;
    public nint* Messages = messages;
    public int LoopingPairs = result.LoopingPairs;
    public int DroppedPairs = result.DroppedPairs;
}
