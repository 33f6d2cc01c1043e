using System.CommandLine;

namespace Earc.Cli;

/// <summary>The network argument, and the flags that say how to read it.</summary>
internal sealed class NetworkFlags(bool manyDemands)
{
    private readonly Argument<string> network = new("NETWORK") { Description = "The network file, or - for standard input." };

    public void AddTo(Command command) => command.Add(network);

    /// <summary>Reads the network once for each value of --demands, or once when there is none, and prints the notes.</summary>
    public IReadOnlyList<Network> Read(ParseResult parsed, Terminal terminal) => throw new NotImplementedException($"{manyDemands}{network}");
}
