using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads every form of an axis: one value, a range, or a list of values and ranges.</summary>
internal sealed class SeriesReader(Problems problems)
{
    private const string RangeExample = "{from: 0, to: 1, step: 0.25}";

    private long total;

    /// <summary>The values of an axis, or null after an error.</summary>
    public Series? Read(Node node, Parameter axis)
    {
        if (axis.Range is { } range)
        {
            return Read(node, new Quantity(axis.Name, range), Limits.Points);
        }

        var words = Vocabulary.WordsOf(axis);
        return ReadEach(node, axis.Name, item => words.Read(item, axis.Name, problems) is { } word ? [word] : []);
    }

    /// <summary>At most so many values of a quantity, or null after an error.</summary>
    public Series? Read(Node node, Quantity quantity, int most)
    {
        if (node is MapNode && !quantity.Range.IsWhole)
        {
            return ReadRange(node, quantity, most) is { } range ? new(node.Place, range) : null;
        }

        IEnumerable<double> Values(Node item) =>
            item is not MapNode ? quantity.Read(item, problems) is { } value ? [value] : []
            : ReadRange(item, quantity, most) is not { } range ? []
            : new Series(item.Place, range)
                .Values.Select(value => quantity.Range.IsWhole ? Math.Round(value, MidpointRounding.AwayFromZero) : value);

        var series = ReadEach(node, quantity.Name, Values);
        return series is null || Fits(node.Place, quantity, series.Count, most) ? series : null;
    }

    private Series? ReadEach(Node node, string key, Func<Node, IEnumerable<double>> read)
    {
        if (node is not ListNode list)
        {
            double[] single = node is MapNode ? [.. read(node).Distinct()] : [.. read(node)];
            return single.Length > 0 ? new(node.Place, single) : null;
        }

        if (list.Items.Count == 0)
        {
            problems.Error(node.Place, $"{key} is an empty list. Give it at least one value, or remove it.");
        }

        Spend(node.Place, list.Items.Count);
        var items = list.Items.Select(read).ToList();
        double[] values = [.. items.SelectMany(item => item).Distinct()];

        // The good values of a list with bad ones go on to be checked, so that every error shows at once.
        return values.Length > 0 ? new(node.Place, values) : null;
    }

    private NumberRange? ReadRange(Node node, Quantity quantity, int most)
    {
        int errors = problems.Count;
        string key = quantity.Name, owner = $"the range of {key}";
        if (Fields.Of(node, Vocabulary.Range, owner, RangeExample, problems) is not { } fields)
        {
            return null;
        }

        double? from = quantity.Read(fields.Required("from"), problems), to = quantity.Read(fields.Required("to"), problems);
        var anyStep = new ValueRange(-ValueRange.Largest, ValueRange.Largest) { IsWhole = quantity.Range.IsWhole };
        double? step = new Quantity($"{key}'s step", anyStep).Read(fields["step"], problems);
        double? count = (Quantity.Count($"{key}'s count", 1, most)).Read(fields["count"], problems);
        bool logarithmic = Vocabulary.Scales.Read(fields["scale"], "scale", problems) == 1;
        string? fault = (fields["step"], fields["count"]) switch
        {
            (null, null) when !fields.HasUnknown => "needs a step or a count.",
            (not null, not null) => "has both a step and a count. Keep one.",
            (not null, _) when logarithmic => "is logarithmic, so it takes a count and no step.",
            _ when step == 0 => "has a step of zero, and would never end. Use a step above 0.",
            _ when step < 0 && from < to => "goes up, but its step is negative. Remove the minus sign.",
            _ when logarithmic && (from < ValueRange.Smallest || to < ValueRange.Smallest) =>
                "is logarithmic, so both ends must be above 0 (at least 1e-12). To add 0, write [0, {from: ...}].",
            _ when count == 1 && from - to is < 0 or > 0 => "cannot include both ends with a count of 1. Use at least 2.",
            _ => null,
        };
        if (fault is not null)
        {
            problems.Error(step == 0 ? fields["step"]!.Place : node.Place, $"{owner} {fault}");
        }

        return problems.Count > errors ? null
            : from == to ? new(from!.Value, to!.Value, 1, false)
            : step is { } stride ? Stepped(node.Place, quantity, from!.Value, to!.Value, Math.Abs(stride), most)
            : Counted(node.Place, quantity, from!.Value, to!.Value, (int)count!, logarithmic);
    }

    private NumberRange? Stepped(Place place, Quantity quantity, double from, double to, double step, int most)
    {
        // The first test keeps the division in decimal from overflowing.
        double roughly = Math.Round(Math.Abs(to - from) / step) + 1;
        if (roughly > most + 1 || step < 1e-20)
        {
            return Fits(place, quantity, roughly, most) ? TooFine(place, quantity) : null;
        }

        decimal start = NumberRange.ToDecimal(from), stride = NumberRange.ToDecimal(from < to ? step : -step);
        int steps = (int)((NumberRange.ToDecimal(to) - start) / stride);
        double last = steps == 0 ? from : NumberRange.ToDouble(start + (steps * stride));
        if (last != to)
        {
            problems.Warn(place,
                $"{quantity.Name}'s step of {TypedNumber.Show(step)} does not land on {TypedNumber.Show(to)}: the range stops at "
                + $"{TypedNumber.Show(last)}. To include both ends, give a count in place of the step.");
        }

        return Fits(place, quantity, steps + 1, most) ? Counted(place, quantity, from, last, steps + 1, logarithmic: false) : null;
    }

    private NumberRange? Counted(Place place, Quantity quantity, double from, double to, int count, bool logarithmic)
    {
        if (count > 1 && !NumberRange.IsResolvable(from, to, count, logarithmic))
        {
            return TooFine(place, quantity);
        }

        Spend(place, count);
        var range = new NumberRange(from, to, count, logarithmic);

        // Between 0 and a positive lower limit lie values that neither end shows.
        return count > 2 && Math.Min(range[1], range[count - 2]) < quantity.Range.Min ? TooFine(place, quantity) : range;
    }

    private NumberRange? TooFine(Place place, Quantity quantity)
    {
        problems.Error(place, $"the range of {quantity.Name} is too fine to tell its values apart. Use fewer values, or a wider range.");
        return null;
    }

    private bool Fits(Place place, Quantity quantity, double count, int most)
    {
        if (count > most)
        {
            problems.Error(place, $"{quantity.Name} has {TypedNumber.ShowCount(count)} values, past the limit of {most:N0}. Use fewer.");
        }

        return count <= most;
    }

    private void Spend(Place place, int values)
    {
        total += values;
        if (total > Limits.Values)
        {
            throw problems.Fatal(place, $"the lists and ranges together pass the limit of {Limits.Values:N0} values. Split the sweep.");
        }
    }
}
