namespace Earc.Engine.Verification;

/// <summary>Checks a compressed table by first match, with none of the compressors' logic.</summary>
internal static class TableVerifier
{
    /// <summary>The first original rule whose pair no longer leaves by its port, or null when there is none.</summary>
    public static Rule? FindMismatch(Table table, RuleList rules, int threads) => throw new NotImplementedException();
}
