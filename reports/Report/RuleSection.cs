using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>Shows what a spec puts in place of the paper's rule and desired headway.</summary>
public static class RuleSection
{
    /// <summary>The expressions as a spec would hold them, or nothing if the model is the paper's.</summary>
    public static Markup Of(Spec spec)
    {
        if (spec.Rule is null && spec.DesiredHeadway is null)
        {
            return Markup.Empty;
        }

        string heading = spec.Rule is null ? "The desired headway" : "The rule";
        string note = spec.Rule is null
            ? "It stands in place of the paper's (1 / rho - 1)^2."
            : "It stands in place of the paper's interaction, so none of the paper's laws is drawn or assumed here.";
        var page = new HtmlBuilder()
            .Add($"<h2>{heading}</h2>")
            .Remark(note)
            .Add($"<pre>{string.Join('\n', Lines(spec))}</pre>");

        var values = spec.WrittenAxes.Where(axis => axis.IsOwn && spec.ValuesOf(axis).Count == 1)
            .Select(axis => $"{axis.Name} = {TypedNumber.Show(spec.ValuesOf(axis)[0].Number!.Value)}");
        if (string.Join(", ", values) is { Length: > 0 } held)
        {
            page.Remark($"With {held}.");
        }

        return page.ToMarkup();
    }

    private static IEnumerable<string> Lines(Spec spec)
    {
        if (spec.DesiredHeadway is { } desiredHeadway)
        {
            yield return $"desired_headway: {desiredHeadway}";
        }

        if (spec.Rule is not { } rule)
        {
            yield break;
        }

        yield return "rule:";
        yield return $"  state: {rule.State}";
        if (rule.Lets.Count > 0)
        {
            yield return "  let:";
        }

        foreach (var (name, text) in rule.Lets)
        {
            yield return $"    {name}: {text}";
        }

        yield return $"  next: {rule.Next}";
        if (rule.Speed is { } speed)
        {
            yield return $"  speed: {speed}";
        }

        yield return $"  outside: {rule.Outside}";
    }
}
