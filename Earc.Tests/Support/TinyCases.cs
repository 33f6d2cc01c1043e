namespace Earc.Tests.Support;

/// <summary>What a tiny network is given beyond capacities.</summary>
[Flags]
public enum Twists
{
    None = 0,
    NoWildcards = 1,
    DefaultPortTables = 2,
    MultiFieldTables = 4,
    RouterTables = 8,
    LoadPower = 16,
    ArcPower = 32,
    WholeLinks = 64,
    Pinned = 128,
    Utilization = 256,
    Hops = 512,
    Delay = 1024,
    Survival = 2048,
    ConnectAll = 4096,
    Together = MultiFieldTables | RouterTables | LoadPower | ArcPower | WholeLinks | Pinned | Utilization | Hops | Delay | Survival,
}

/// <summary>Seeded cases within reach of <see cref="BruteForce"/>. Some have no plan.</summary>
internal static class TinyCases
{
    public static Rule[] Table(int seed)
    {
        var random = new Random(seed);
        (int sources, int destinations, int ports) = (random.Next(3, 7), random.Next(3, 6), random.Next(2, 5));
        double density = 0.5 + (random.NextDouble() / 2);
        return
        [
            .. from s in Enumerable.Range(0, sources)
               from t in Enumerable.Range(0, destinations)
               where random.NextDouble() < density
               select new Rule(3 * s, 7 + t, 2 * random.Next(ports)),
        ];
    }

    /// <summary>A ring with chords, some of them parallel or one-way, at times with a spur. One seed gives one shape under all twists.</summary>
    public static (Network Network, PlanOptions Options) Network(int seed, Twists twists)
    {
        var random = new Random(seed);
        var builder = new NetworkBuilder();
        int ring = random.Next(3, 5), n = ring + random.Next(2);
        for (int node = 0; node < n; node++)
        {
            builder.AddNode(new Node($"N{node}") { Rules = Either<int?>(Twists.RouterTables, random.Next(8) is < 4 and int size ? size : null, null) });
        }

        for (int link = 0; link < 6; link++)
        {
            int from = link < n ? link : random.Next(ring), to = link < ring ? (link + 1) % ring : (from + random.Next(1, ring)) % ring;
            var arc = new Arc($"L{link}", from, to, random.Next(5, 13))
            {
                DelayMs = random.Next(1, 4) * 1.1,
                PowerOn = Either<double?>(Twists.ArcPower, random.Next(6) * (seed % 2 == 0 ? 12.5 : 1 + random.NextDouble()), null),
                PowerMax = Either<double?>(Twists.ArcPower | Twists.LoadPower, random.Next(4), null),
                KeepAwake = Either(Twists.Pinned, random.Next(4) == 0, false),
            };
            builder.AddArc(arc);
            Arc back = arc with { From = to, To = from, Capacity = random.Next(5, 13), KeepAwake = false };
            if (link < n || random.Next(3) > 0)
            {
                builder.AddArc(back);
            }
        }

        (int, int)[] pairs = [.. from s in Enumerable.Range(0, n) from t in Enumerable.Range(0, n) where s != t select (s, t)];
        random.Shuffle(pairs);
        foreach ((int s, int t) in pairs.Take(random.Next(5, 9)))
        {
            builder.AddDemand(new Demand(s, t, random.Next(6)) { MaxHops = Either(Twists.Hops, random.Next(6) == 0 ? 2 : 0, 0) });
        }

        return (builder.Build(), new PlanOptions
        {
            Compression = Either(Twists.NoWildcards, CompressionMethod.None, Either(Twists.DefaultPortTables, CompressionMethod.DefaultPort, CompressionMethod.Search)),
            Rules = Either(Twists.NoWildcards, 3, Either(Twists.DefaultPortTables, 2, Either(Twists.MultiFieldTables, 2, 750))),
            PowerMax = Either(Twists.LoadPower, 2.5, 0),
            Sleep = Either(Twists.WholeLinks, SleepMode.Links, SleepMode.Arcs),
            MaxUtilization = Either(Twists.Utilization, 0.75, 1),
            MaxHops = Either<int?>(Twists.Hops, n - 2 + random.Next(2), null),
            MaxDelayMs = Either<double?>(Twists.Delay, random.Next(3, 6) * 1.1, null),
            SurviveLinkFailure = twists.HasFlag(Twists.Survival),
            ConnectAll = twists.HasFlag(Twists.ConnectAll),
        });

        T Either<T>(Twists twist, T with, T without) => twists.HasFlag(twist) ? with : without;
    }
}
