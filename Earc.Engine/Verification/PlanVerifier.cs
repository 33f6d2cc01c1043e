namespace Earc.Engine.Verification;

internal static class PlanVerifier
{
    public static VerificationResult Verify(Plan plan, bool probeIdlePairs) => throw new NotImplementedException();
}
