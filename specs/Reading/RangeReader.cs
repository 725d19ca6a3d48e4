using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads one range of a quantity, such as <c>{from: 0, to: 1, step: 0.25}</c>.</summary>
/// <param name="node">The range as it was typed.</param>
/// <param name="quantity">What its values are.</param>
/// <param name="limit">The most values that it may have.</param>
/// <param name="budget">What its values count toward.</param>
/// <param name="problems">Where errors go.</param>
internal sealed class RangeReader(Node node, Quantity quantity, int limit, ValueBudget budget, Problems problems)
{
    private const string Example = "{from: 0, to: 1, step: 0.25}";
    private const double SmallestStep = 1e-20;

    private readonly string owner = $"the range of {quantity.Name}";

    /// <summary>The range, or null after an error.</summary>
    public NumberRange? Read()
    {
        int errorsBefore = problems.Count;
        if (Fields.Of(node, Vocabulary.Range, owner, Example, problems) is not { } fields)
        {
            return null;
        }

        var typed = ReadKeys(fields);
        if (Fault(fields, typed) is { } fault)
        {
            var place = typed.Step is 0 ? fields["step"]!.Place : node.Place;
            problems.Error(place, $"{owner} {fault}");
        }

        if (problems.Count > errorsBefore)
        {
            return null;
        }

        double from = typed.From!.Value;
        double to = typed.To!.Value;
        if (from == to)
        {
            return new NumberRange(from, to, count: 1, logarithmic: false);
        }

        return typed.Step is { } step
            ? ByStep(from, to, Math.Abs(step))
            : ByCount(from, to, (int)typed.Count!.Value, typed.IsLogarithmic);
    }

    /// <summary>What is wrong with the keys taken together, in words that follow the range's name, or null.</summary>
    private static string? Fault(Fields fields, TypedRange typed)
    {
        bool hasStep = fields["step"] is not null;
        bool hasCount = fields["count"] is not null;
        if (!hasStep && !hasCount && !fields.HasUnknownKey)
        {
            return "needs a step or a count.";
        }

        if (hasStep && hasCount)
        {
            return "has both a step and a count. Keep one.";
        }

        if (hasStep && typed.IsLogarithmic)
        {
            return "is logarithmic, so it takes a count and no step.";
        }

        if (typed.Step is 0)
        {
            return "has a step of zero, and would never end. Use a step above 0.";
        }

        if (typed.IsLogarithmic && (typed.From is < ValueRange.Smallest || typed.To is < ValueRange.Smallest))
        {
            return "is logarithmic, so both ends must be above 0 (at least 1e-12). To add 0, write [0, {from: ...}].";
        }

        if (typed is not { From: { } from, To: { } to })
        {
            return null;
        }

        if (typed.Step is < 0 && from < to)
        {
            return "goes up, but its step is negative. Remove the minus sign.";
        }

        return typed.Count is 1 && from != to ? "cannot include both ends with a count of 1. Use at least 2." : null;
    }

    private TypedRange ReadKeys(Fields fields)
    {
        var step = Quantity.Signed($"{quantity.Name}'s step", quantity.Range.IsWhole);
        var count = Quantity.Count($"{quantity.Name}'s count", 1, limit);

        // A range is worked out in decimal, which does not reach as far as a spec's own parameters may.
        var end = quantity.Range.Max > ValueRange.Largest ? Quantity.Signed(quantity.Name) : quantity;
        return new TypedRange(
            From: end.Read(fields.Required("from"), problems),
            To: end.Read(fields.Required("to"), problems),
            Step: step.Read(fields["step"], problems),
            Count: count.Read(fields["count"], problems),
            IsLogarithmic: Vocabulary.Scales.ReadWord(fields["scale"], "scale", problems) is { } scale
                && Vocabulary.Scales.Names[scale] == "log");
    }

    private NumberRange? ByStep(double from, double to, double step)
    {
        // A rough count comes first, since the exact division in decimal could overflow.
        double roughCount = Math.Round(Math.Abs(to - from) / step) + 1;
        if (roughCount > limit + 1 || step < SmallestStep)
        {
            return budget.CheckCount(node.Place, quantity, roughCount, limit) ? RefuseAsTooFine() : null;
        }

        decimal start = NumberRange.ToDecimal(from);
        decimal signedStep = NumberRange.ToDecimal(from < to ? step : -step);
        int steps = (int)((NumberRange.ToDecimal(to) - start) / signedStep);
        double last = steps == 0 ? from : NumberRange.ToDouble(start + (steps * signedStep));
        if (last != to)
        {
            problems.Warn(node.Place,
                $"{quantity.Name}'s step of {TypedNumber.Show(step)} does not land on {TypedNumber.Show(to)}: "
                + $"the range stops at {TypedNumber.Show(last)}. "
                + "To include both ends, give a count in place of the step.");
        }

        int count = steps + 1;
        if (!budget.CheckCount(node.Place, quantity, count, limit))
        {
            return null;
        }

        return ByCount(from, last, count, logarithmic: false);
    }

    private NumberRange? ByCount(double from, double to, int count, bool logarithmic)
    {
        if (count > 1 && !NumberRange.IsResolvable(from, to, count, logarithmic))
        {
            return RefuseAsTooFine();
        }

        budget.Spend(node.Place, count);
        var range = new NumberRange(from, to, count, logarithmic);

        // Between 0 and a positive lower limit lie values that neither end shows.
        if (count > 2 && Math.Min(range[1], range[count - 2]) < quantity.Range.Min)
        {
            return RefuseAsTooFine();
        }

        return range;
    }

    private NumberRange? RefuseAsTooFine()
    {
        problems.Error(node.Place,
            $"{owner} is too fine to tell its values apart. Use fewer values, or a wider range.");
        return null;
    }

    /// <summary>The values of a range's keys. One that is missing or could not be read is null.</summary>
    private readonly record struct TypedRange(
        double? From, double? To, double? Step, double? Count, bool IsLogarithmic);
}
