namespace FtlOrleans.Kinetics.Core;

/// <summary>The time that formulas take. Unit costs lie between those of 256- and 512-bit vectors.</summary>
internal static class RuleCosts
{
    /// <summary>The loads, the draw and the store of one vehicle.</summary>
    private const double LoopSeconds = 0.3e-9;

    /// <summary>A sum, a product or a comparison, for one vehicle.</summary>
    private const double PlainestSeconds = 0.02e-9;

    /// <summary>One term, outside a compiled loop.</summary>
    private const double PlainTermSeconds = 4e-9;

    /// <summary>One evaluation outside a compiled loop, or 0 with no formula.</summary>
    public static double PlainSeconds(Formula? formula) =>
        formula is null ? 0 : formula.Terms.Length * PlainTermSeconds;

    public static double SecondsPerVehicle(CompiledFormula compiled)
    {
        var terms = compiled.Formula.Terms;
        double SecondsOf(Term term) => term.Operation switch
        {
            Operation.State or Operation.Leader => 0,
            Operation.Min or Operation.Max => 0.1e-9,
            Operation.Divide or Operation.Uniform => 0.2e-9,
            Operation.Sqrt => 0.3e-9,
            Operation.Exp or Operation.Log => 2e-9,
            Operation.Power => PowerSeconds(terms[term.Second]),
            _ => PlainestSeconds,
        };

        return LoopSeconds + terms.Where((_, line) => compiled.ReachOf(line) == Reach.Vehicle).Sum(SecondsOf);
    }

    /// <summary>A parameter's value is not known here, so it counts as a broken exponent.</summary>
    private static double PowerSeconds(Term exponent) => exponent switch
    {
        { Operation: Operation.Number, Number: 2 } => PlainestSeconds,
        { Operation: Operation.Number } when double.IsInteger(exponent.Number) => 1.2e-9,
        _ => 6e-9,
    };
}
