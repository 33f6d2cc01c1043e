using Earc.Engine;
using Earc.Tests.Ilp;

namespace Earc.Tests.Native;

/// <summary>It runs alone, since it weighs the whole process.</summary>
[Collection(nameof(HighsMemoryTests))]
[CollectionDefinition(nameof(HighsMemoryTests), DisableParallelization = true)]
public class HighsMemoryTests
{
    [Fact]
    [Trait("Category", "Slow")]
    public void A_thousand_solves_do_not_grow_the_process()
    {
        Table table = Table.Create([0, 0, 1, 1], [0, 1, 0, 1], [0, 1, 1, 0]);
        long before = MemoryAfter(200), after = MemoryAfter(1000);

        // Instances that were never destroyed would hold over a hundred megabytes.
        Assert.InRange(after - before, long.MinValue, 20L << 20);

        long MemoryAfter(int solves)
        {
            for (int i = 0; i < solves; i++)
            {
                Assert.Equal(3, ColdStart.Compressor().Compress(table, new SolveContext()).LowerBound);
            }

            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            return Environment.WorkingSet;
        }
    }
}
