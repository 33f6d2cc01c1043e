// The C# side of run.py. It loads three columns, then times one call for each method number that it is sent.
using System.Diagnostics;
using System.Runtime.InteropServices;
using Earc;

int[] columns = MemoryMarshal.Cast<byte, int>(File.ReadAllBytes(args[0])).ToArray();
int count = columns.Length / 3;
Console.WriteLine(EarcInfo.VectorPath);

while (Console.ReadLine() is { } line)
{
    var options = new CompressOptions { Method = (CompressionMethod)int.Parse(line) };
    long started = Stopwatch.GetTimestamp();
    Table table = Table.Create(columns.AsSpan(0, count), columns.AsSpan(count, count), columns.AsSpan(2 * count));
    CompressionResult result = Compressor.Compress(table, options);
    result.Dispose();
    Console.WriteLine($"{Stopwatch.GetElapsedTime(started).TotalMilliseconds} {result.OutputRules}");
}
