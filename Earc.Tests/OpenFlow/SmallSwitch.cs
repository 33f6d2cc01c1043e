using System.Globalization;
using System.Text.RegularExpressions;

namespace Earc.Tests.OpenFlow;

/// <summary>A packet in a world of eight addresses in each family, two protocols and two ports.</summary>
internal readonly record struct Packet(string Kind, int InPort, int Source, int Destination);

/// <summary>Makes random flow files for that world, and forwards its packets by them with none of the product's code.</summary>
internal static class SmallSwitch
{
    public static Packet[] Packets { get; } =
    [
        .. from kind in (string[])["tcp", "udp", "tcp6", "arp"]
           from port in Enumerable.Range(1, 2)
           from source in Enumerable.Range(0, 8)
           from destination in Enumerable.Range(0, 8)
           select new Packet(kind, port, source, destination),
    ];

    /// <summary>One or two tables of address pairs, with wider, narrower and unrelated flows above, among and below them.</summary>
    public static string RandomFlows(Random random)
    {
        string[] selectors = ["ip", "ip", "ipv6", "tcp", "ip,in_port=1", "ip,in_port=2", "tcp6"];
        string Address(string selector, string end, int host, int mask) =>
            selector.Contains('6') ? $",ipv6_{end}=fd00::{host & mask}/ffff:ffff:ffff:ffff:ffff:ffff:ffff:fff{8 + mask:x}" : $",nw_{end}=10.0.0.{host & mask}/255.255.255.{248 + mask}";
        var lines = new List<string> { "priority=0,actions=output:9" };
        int lowest = random.Next(2) == 0 ? 1 : 100;
        foreach (string selector in random.GetItems(selectors, random.Next(1, 3)).Distinct())
        {
            int mask = random.Next(4) == 0 ? 6 : 7, priority = lowest + (2 * random.Next(4));
            lines.AddRange(
                from s in Enumerable.Range(0, 8)
                from d in Enumerable.Range(0, 8)
                where (s & mask) == s && (d & mask) == d && random.Next(3) > 0
                select $"priority={priority},{selector}{Address(selector, "src", s, mask)}{Address(selector, "dst", d, mask)},actions=output:{3 + (random.Next(5) == 0 ? random.Next(3) : d / 3)}");
        }

        foreach (int step in Enumerable.Range(0, 9).Where(_ => random.Next(3) == 0))
        {
            string selector = random.Next(5) == 0 ? random.GetItems(["arp", "in_port=2"], 1)[0] : selectors[random.Next(selectors.Length)];
            string Maybe(string end) => selector is "arp" or "in_port=2" || random.Next(4) == 0 ? "" : Address(selector, end, random.Next(8), random.Next(3, 8));
            lines.Add($"{(step == 5 ? "hard_timeout=600," : "")}priority={Math.Max(1, lowest - 3 + (2 * step))},{selector}{Maybe("src")}{Maybe("dst")},actions=output:{random.Next(3, 7)}");
        }

        return string.Join('\n', lines.OrderBy(_ => random.Next()));
    }

    /// <summary>For each of <see cref="Packets"/>, the actions of its highest flows. There are several where a tie leaves it open.</summary>
    public static string[][] Forward(string flows)
    {
        var parsed = flows.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => Regex.Match(line, @"priority=(\d+),(.*)actions=(.*)").Groups)
            .Select(groups => (Priority: Number(groups[1].Value), Tests: groups[2].Value.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(TestOf).ToArray(), Actions: groups[3].Value))
            .ToArray();
        return
        [
            .. Packets.Select(packet => parsed.Where(flow => Array.TrueForAll(flow.Tests, test => test(packet)))
                .GroupBy(flow => flow.Priority, flow => flow.Actions).MaxBy(level => level.Key).Distinct().Order().ToArray()),
        ];
    }

    /// <summary>The packet as ofproto/trace takes it.</summary>
    public static string Spell(Packet packet) => $"in_port={packet.InPort},{packet.Kind}" + packet.Kind switch
    {
        "arp" => "",
        "tcp6" => $",nw_ttl=64,ipv6_src=fd00::{packet.Source},ipv6_dst=fd00::{packet.Destination}",
        _ => $",nw_ttl=64,nw_src=10.0.0.{packet.Source},nw_dst=10.0.0.{packet.Destination}",
    };

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static Predicate<Packet> TestOf(string field)
    {
        if (field.Split('=', '/') is not [string key, string value, .. string[] suffix])
        {
            return packet => field switch { "ip" => packet.Kind is "tcp" or "udp", "ipv6" => packet.Kind == "tcp6", _ => packet.Kind == field };
        }

        int host = System.Net.IPAddress.Parse(value).GetAddressBytes()[^1];
        int mask = suffix is not [string text] ? 7
            : text.Length > 3 ? System.Net.IPAddress.Parse(text).GetAddressBytes()[^1] & 7
            : (7 << ((value.Contains(':') ? 128 : 32) - Number(text))) & 7;
        return packet => key == "in_port" ? packet.InPort == host : ((key.EndsWith("src", StringComparison.Ordinal) ? packet.Source : packet.Destination) & mask) == host;
    }
}
