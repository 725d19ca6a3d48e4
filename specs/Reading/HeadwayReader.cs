using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads <c>headway</c>, the vehicles' first headways: <c>{min: 0, max: 10}</c> or a law's name.</summary>
internal static class HeadwayReader
{
    private const string Example = "{min: 0, max: 10}, or as equilibrium";

    private static readonly Quantity Shortest = new("headway min", new ValueRange(0, Limits.LargestHeadway));
    private static readonly Quantity Longest = Shortest with { Name = "headway max" };

    /// <summary>The headways, or null where they cannot be read.</summary>
    public static InitialHeadways? Read(Node node, Problems problems)
    {
        if (node is ScalarNode word && Spelling.Nearest(word.Text, Vocabulary.HeadwayLaws.Names) is not null)
        {
            int? law = Vocabulary.HeadwayLaws.ReadWord(node, "headway", problems);
            return law is null ? null : InitialHeadways.AtEquilibrium;
        }

        if (Fields.Of(node, Vocabulary.Headway, "headway", Example, problems) is not { } fields)
        {
            return null;
        }

        double min = Shortest.Read(fields["min"], problems) ?? 0;
        if (Longest.Read(fields.Required("max"), problems) is not { } max)
        {
            return null;
        }

        if (min > max)
        {
            problems.Error(node.Place,
                $"headway min {TypedNumber.Show(min)} is above its max {TypedNumber.Show(max)}. Swap them.");
            return null;
        }

        return new InitialHeadways(min, max);
    }
}
