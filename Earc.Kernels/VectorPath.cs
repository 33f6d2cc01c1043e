namespace Earc.Kernels;

internal static class VectorPath
{
    /// <summary>The name of the widest path that this process can run.</summary>
    public static string Name => "scalar";
}
