using System.Text.Json;

namespace Earc;

/// <summary>Reads and writes plans as JSON.</summary>
public static class PlanFile
{
    /// <summary>Reads a plan. It is not verified.</summary>
    public static Plan Read(string path) => throw new NotImplementedException();

    /// <summary>Writes a plan, whole or not at all.</summary>
    public static void Write(Plan plan, string path) => throw new NotImplementedException();

    internal static Plan Read(Stream stream, string name) => throw new NotImplementedException();

    internal static void Write(Plan plan, Stream stream) => throw new NotImplementedException();

    /// <summary>Writes the summary's fields into an object that the caller opens and closes.</summary>
    internal static void WriteSummaryFields(Utf8JsonWriter json, PlanSummary summary) => throw new NotImplementedException();
}
