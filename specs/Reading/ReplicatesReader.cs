using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads <c>replicates</c>: a count, or a precision such as <c>{relative_error: 0.01}</c>.</summary>
internal static class ReplicatesReader
{
    private const int DefaultCount = 4;
    private const int DefaultMax = 256;
    private const int FewestForAnInterval = 2;
    private const string Example = "a count, or as {relative_error: 0.01}";

    private static readonly Quantity Count = Quantity.Count("replicates", 1, Limits.Replicates);
    private static readonly Quantity Min = Quantity.Count("replicates min", FewestForAnInterval, Limits.Replicates);
    private static readonly Quantity Max = Min with { Name = "replicates max" };
    private static readonly Quantity RelativeError = new("relative_error", new ValueRange(ValueRange.Smallest, 1));

    public static Replicates Default { get; } = new(DefaultCount, DefaultCount);

    /// <summary>The replicates asked for, or null after an error.</summary>
    public static Replicates? Read(Node node, Problems problems)
    {
        if (node is MapNode)
        {
            return ReadPrecision(node, problems);
        }

        return Count.Read(node, problems) is { } count ? new Replicates((int)count, (int)count) : null;
    }

    private static Replicates? ReadPrecision(Node node, Problems problems)
    {
        int errorsBefore = problems.Count;
        if (Fields.Of(node, Vocabulary.Precision, "replicates", Example, problems) is not { } fields)
        {
            return null;
        }

        int? statistic = Vocabulary.Statistics.ReadWord(fields["statistic"], "statistic", problems);
        double? relativeError = RelativeError.Read(fields.Required("relative_error"), problems);
        int? givenMin = (int?)Min.Read(fields["min"], problems);
        int? givenMax = (int?)Max.Read(fields["max"], problems);

        // A default gives way to the bound that was given.
        int min = givenMin ?? Math.Min(DefaultCount, givenMax ?? DefaultCount);
        int max = givenMax ?? Math.Max(DefaultMax, min);
        if (min > max)
        {
            problems.Error(node.Place, $"replicates min {min} is above its max {max}. Swap them.");
        }

        if (problems.Count > errorsBefore)
        {
            return null;
        }

        string column = statistic is { } index ? Vocabulary.Statistics.Names[index] : Statistic.SpeedVariance.Name;
        return new Replicates(min, max, new Precision(column, relativeError!.Value));
    }
}
