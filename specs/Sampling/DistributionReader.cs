using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads the distribution of one axis, such as <c>{uniform: [0.1, 0.6]}</c>.</summary>
internal sealed class DistributionReader(MapNode map, Parameter axis, Problems problems)
{
    /// <summary>As a share of the larger end. In a narrower distribution, samples would repeat.</summary>
    private const double LeastWidth = 1e-9;

    private readonly string owner = $"the distribution of {axis.Name}";

    /// <summary>Whether a node is a distribution, perhaps misspelt, and not a range.</summary>
    public static bool IsMeantBy(Node node) =>
        node is MapNode map
        && map.Entries.Any(entry => Vocabulary.Shapes.Contains(entry.Key.Text) || IsOtherShape(entry));

    /// <summary>The distribution, or null after an error.</summary>
    public UncertainInput? Read()
    {
        int errorsBefore = problems.Count;
        var fields = new Fields(map, Vocabulary.Distribution, owner, problems);
        var shapes = Array.FindAll(Enum.GetValues<DistributionShape>(), shape => fields[(int)shape] is not null);
        if (shapes.Length > 1)
        {
            problems.Error(map.Place, $"{owner} has more than one shape. Keep one.");
        }

        var input = shapes is [var only] ? Read(only, fields) : null;
        return problems.Count > errorsBefore ? null : input;
    }

    /// <summary>No key of a range takes a list.</summary>
    private static bool IsOtherShape(MapEntry entry) =>
        entry.Value is ListNode && !Vocabulary.Range.Contains(entry.Key.Text);

    private UncertainInput? Read(DistributionShape shape, Fields fields)
    {
        bool isNormal = shape == DistributionShape.Normal;
        var node = fields[(int)shape]!;
        if (node is not ListNode { Items: [var firstNode, var secondNode] })
        {
            string numbers = isNormal ? "[mean, standard deviation]" : "[lowest, highest]";
            problems.Error(node.Place,
                $"{owner} takes two numbers: {{{Vocabulary.Shapes.Names[(int)shape]}: {numbers}}}.");
            return null;
        }

        int errorsBefore = problems.Count;
        var range = axis.Range!;
        var value = new Quantity(axis.Name, range);
        var deviation = new Quantity($"{axis.Name}'s standard deviation", ValueRange.Positive);
        double first = value.Read(firstNode, problems) ?? double.NaN;
        double second = (isNormal ? deviation : value).Read(secondNode, problems) ?? double.NaN;
        double? min = value.Read(fields["min"], problems);
        double? max = value.Read(fields["max"], problems);
        if (problems.Count > errorsBefore)
        {
            return null;
        }

        string? fault = isNormal ? FaultOfNormal(first, min, max) : FaultOfEnds(shape, first, second, min ?? max);
        if (fault is not null)
        {
            problems.Error(node.Place, $"{owner} {fault}");
            return null;
        }

        var cut = new ValueRange(Math.Max(range.Min, min ?? range.Min), max ?? range.Max);
        var distribution = new InputDistribution(shape, (first, second), cut);
        if (distribution.High - distribution.Low <= LeastWidth * Math.Max(-distribution.Low, distribution.High))
        {
            problems.Error(node.Place,
                $"{owner} is too narrow to tell its values apart. Widen it, or give one number.");
            return null;
        }

        return new(axis, distribution, min, max);
    }

    private static string? FaultOfNormal(double mean, double? min, double? max) =>
        mean < min || mean > max ? "has its mean outside min and max. Move them to either side of it." : null;

    private static string? FaultOfEnds(DistributionShape shape, double low, double high, double? cut)
    {
        if (cut is not null)
        {
            return "has its own ends. Remove min and max, which only cut a normal distribution.";
        }

        if (low > high)
        {
            return $"runs down from {TypedNumber.Show(low)} to {TypedNumber.Show(high)}. Give the lower end first.";
        }

        return shape == DistributionShape.LogUniform && low < ValueRange.Smallest
            ? "is logarithmic, so both ends must be above 0 (at least 1e-12). To reach 0, use uniform."
            : null;
    }
}
