using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// Reads what vehicles start with, at the top level or in a block: <c>headway</c>, or under a rule whose state is the
/// speed, <c>speed</c>. Both are held as <see cref="InitialHeadways"/>.
/// </summary>
/// <param name="model">The spec's rule and desired headway.</param>
/// <param name="isRuleUnread">Whether the rule could not be read, so that either key may be the right one.</param>
/// <param name="problems">Where errors go.</param>
internal sealed class StartReader(Scenario model, bool isRuleUnread, Problems problems)
{
    private const string SpeedExample = "{min: 0, max: 1}";

    private static readonly InitialHeadways AllSpeeds = new(0, 1);
    private static readonly Quantity Slowest = new("speed min", ValueRange.Share);
    private static readonly Quantity Fastest = Slowest with { Name = "speed max" };

    /// <summary>The key that gives a model's start.</summary>
    public static string KeyOf(Scenario model) => model.HasHeadways ? "headway" : "speed";

    /// <summary>The start where none is given. A desired headway of one's own leaves it to each point.</summary>
    public static InitialHeadways DefaultOf(Scenario model, double density)
    {
        if (!model.HasHeadways)
        {
            return AllSpeeds;
        }

        return model.DesiredHeadway is null ? InitialHeadways.Around(density) : InitialHeadways.Unset;
    }

    public InitialHeadways Default(double density) => DefaultOf(model, density);

    /// <summary>The start that a map's keys give, or null: after an error, or where they give none.</summary>
    public InitialHeadways? Read(Fields fields)
    {
        var headways = fields["headway"] is { } headway ? ReadHeadway(headway) : null;
        var speeds = fields["speed"] is { } speed ? ReadSpeed(speed) : null;
        return headways ?? speeds;
    }

    private InitialHeadways? ReadHeadway(Node node)
    {
        if (model.HasHeadways)
        {
            return HeadwayReader.Read(node, problems);
        }

        problems.Error(node.Place,
            $"headway cannot start a rule whose state is the speed. Write speed: {SpeedExample} in its place.");
        return null;
    }

    private InitialHeadways? ReadSpeed(Node node)
    {
        if (model.HasHeadways && !isRuleUnread)
        {
            string advice = node is ScalarNode
                ? "For the speed of a headway, indent it under rule."
                : "Write headway in its place, or give a rule with state: speed.";
            problems.Error(node.Place, $"speed starts a rule whose state is the speed, and there is none. {advice}");
            return null;
        }

        if (Fields.Of(node, Vocabulary.Headway, "speed", SpeedExample, problems) is not { } fields)
        {
            return null;
        }

        double min = Slowest.Read(fields["min"], problems) ?? AllSpeeds.Min;
        double max = Fastest.Read(fields["max"], problems) ?? AllSpeeds.Max;
        if (min > max)
        {
            problems.Error(node.Place,
                $"speed min {TypedNumber.Show(min)} is above its max {TypedNumber.Show(max)}. Swap them.");
            return null;
        }

        return new InitialHeadways(min, max);
    }
}
