using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads every form of an axis: one value, a range, or a list of values and ranges.</summary>
internal sealed class SeriesReader(Problems problems)
{
    private static readonly ValueRange Finite = new(double.MinValue, double.MaxValue);

    private readonly ValueBudget budget = new(problems);

    /// <summary>The values or the distribution of an axis at the top level, or null after an error.</summary>
    public Series? ReadTopLevel(Node node, Parameter axis)
    {
        if (axis.Range is not { IsWhole: false } || !DistributionReader.IsMeantBy(node))
        {
            return Read(node, axis);
        }

        var input = new DistributionReader((MapNode)node, axis, problems).Read();
        return input is null ? null : new(node.Place, input);
    }

    /// <summary>The values of an axis, or null after an error.</summary>
    public Series? Read(Node node, Parameter axis)
    {
        if (axis.Range is { } range)
        {
            return Read(node, new Quantity(axis.Name, axis.IsOwn ? Finite : range), Limits.Points);
        }

        return ReadItems(node, axis.Name, item => ReadWord(item, axis));
    }

    /// <summary>The values of a quantity, no more of them than the limit, or null after an error.</summary>
    public Series? Read(Node node, Quantity quantity, int limit)
    {
        // A range on its own is kept as a range, unless its values must be rounded.
        if (node is MapNode && !quantity.Range.IsWhole)
        {
            return ReadRange(node, quantity, limit);
        }

        var series = ReadItems(node, quantity.Name, item => ReadNumbers(item, quantity, limit));
        if (series is null || !budget.CheckCount(node.Place, quantity, series.Count, limit))
        {
            return null;
        }

        return series;
    }

    private static string WhyNoDistribution(Quantity quantity) => quantity switch
    {
        { Range.IsWhole: true } => "is a count, so it cannot have a distribution. Give it a list.",
        { Name: "times" } => "cannot have a distribution. Give it a list: the results are analysed at each time.",
        _ => "cannot have a distribution inside a list or a case. Give it one at the top level, with no other values.",
    };

    /// <summary>The distinct values of a list's items, or of a node that stands alone. Null if none is good.</summary>
    private Series? ReadItems(Node node, string key, Func<Node, IEnumerable<double>> readItem)
    {
        double[] values = node switch
        {
            ListNode list => ReadList(list, key, readItem),
            MapNode => [.. readItem(node).Distinct()],
            _ => [.. readItem(node)],
        };

        // The good values of a list with bad ones go on to be checked, so that every error shows at once.
        return values.Length > 0 ? new Series(node.Place, values) : null;
    }

    private double[] ReadList(ListNode list, string key, Func<Node, IEnumerable<double>> readItem)
    {
        if (list.Items.Count == 0)
        {
            problems.Error(list.Place, $"{key} is an empty list. Give it at least one value, or remove it.");
        }

        budget.Spend(list.Place, list.Items.Count);

        // Every range is read before any is written out, so that too many values are refused quickly.
        var valuesByItem = list.Items.Select(readItem).ToList();
        return [.. valuesByItem.SelectMany(values => values).Distinct()];
    }

    /// <summary>The index of an item's word as its only value, or no value after an error.</summary>
    private double[] ReadWord(Node item, Parameter axis) =>
        Vocabulary.WordsOf(axis).ReadWord(item, axis.Name, problems) is { } index ? [index] : [];

    /// <summary>An item's number, or all those of its range, or none after an error.</summary>
    private IEnumerable<double> ReadNumbers(Node item, Quantity quantity, int limit)
    {
        if (item is not MapNode)
        {
            return quantity.Read(item, problems) is { } number ? [number] : [];
        }

        var values = ReadRange(item, quantity, limit)?.Values ?? [];
        if (quantity.Range.IsWhole)
        {
            return values.Select(value => Math.Round(value, MidpointRounding.AwayFromZero));
        }

        return values;
    }

    private Series? ReadRange(Node node, Quantity quantity, int limit)
    {
        if (DistributionReader.IsMeantBy(node))
        {
            problems.Error(node.Place, $"{quantity.Name} {WhyNoDistribution(quantity)}");
            return null;
        }

        var range = new RangeReader(node, quantity, limit, budget, problems).Read();
        return range is null ? null : new Series(node.Place, range);
    }
}
