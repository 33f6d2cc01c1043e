using System.Buffers;

namespace Earc.CApi;

/// <summary>What an <c>earc_compression</c> stands for: a result whose columns C reads where the compressor wrote them.</summary>
internal sealed class HeldCompression(CompressionResult result) : IPinned
{
    private MemoryHandle pin = result.Rules.Pin();

    public CompressionResult Result => result;

    public void Unpin()
    {
        pin.Dispose();
        result.Dispose();
    }
}
