using FtlOrleans.Analysis;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The Sobol' indices of an uncertain input, or of the noise, under its name in the tables.</summary>
internal sealed record InputIndices(string Name, Estimate FirstOrder, Estimate Total)
{
    private const string Noise = "noise";

    public bool IsNoise => Name == Noise;

    /// <summary>What a sentence calls it. A bare a would read as the article.</summary>
    public string Subject => Name switch
    {
        Noise => "the simulation's noise",
        "a" => "the time headway a",
        _ => Name,
    };

    /// <summary>The share of the variance that would go if it were known. All the noise can be averaged away.</summary>
    public Estimate Explained => IsNoise ? Total : FirstOrder;

    /// <summary>Every input of the spec in its order, then the noise if there is any.</summary>
    public static List<InputIndices> Of(Spec spec, CombinationResult result, OutcomeSpread spread)
    {
        static InputIndices Named(string name, SobolIndices indices) => new(name, indices.FirstOrder, indices.Total);

        var inputs = spec.Sampling!.Inputs;
        List<InputIndices> all =
            [.. inputs.Select((input, index) => Named(input.Axis.Name, result.IndicesOf(spread, index)))];
        return result.Layout.HasNoise ? [.. all, Named(Noise, result.IndicesOfNoise(spread))] : all;
    }

    /// <summary>The same, with the one that explains most first. Empty for an outcome that does not vary.</summary>
    public static List<InputIndices> Ranked(Spec spec, CombinationResult result, OutcomeSpread spread) =>
        spread.Indices.Length == 0
            ? []
            : [.. Of(spec, result, spread).OrderByDescending(input => input.Explained.Mean)];
}
