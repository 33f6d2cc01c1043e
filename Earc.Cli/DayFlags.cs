using System.CommandLine;
using static System.FormattableString;

namespace Earc.Cli;

/// <summary>The flags that give a number for each period.</summary>
internal static class DayFlags
{
    private const double MostHours = 1e6;

    public static Option<double[]?> Scales() => Numbers(
        "--scales",
        "X,Y,...",
        "A period for each factor on the demands. Default: 0.3,0.475,0.65,0.825,1, or 1 for each of several --demands files.",
        "numbers from 0 up",
        scale => scale >= 0);

    public static Option<double[]?> Hours(string description) =>
        Numbers("--hours", "H,H,...", description, "numbers above 0 and up to a million", hours => hours is > 0 and <= MostHours);

    /// <summary>Repeats a single value, and refuses any other count than one for each period. An absent flag gives null.</summary>
    public static double[]? OnePer(int periods, string flag, double[]? values) => values switch
    {
        null or [] => null,
        [double only] => [.. Enumerable.Repeat(only, periods)],
        _ when values.Length == periods => values,
        _ => throw new EarcException(Invariant($"{flag} has {values.Length} numbers for {periods} period{(periods == 1 ? "" : "s")}; give one for each, or one for all")),
    };

    private static Option<double[]?> Numbers(string name, string valueName, string description, string expected, Func<double, bool> isValid) => new(name)
    {
        HelpName = valueName,
        Description = description,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            string text = result.Tokens[^1].Value;
            double?[] values = [.. text.Split(',').Select(Flags.ParseNumber)];
            if (values.All(value => value is { } number && isValid(number)))
            {
                return [.. values.Select(value => value!.Value)];
            }

            result.AddError($"{name} takes {expected} with commas between them, not '{text}'");
            return null;
        },
    };
}
