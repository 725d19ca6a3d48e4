using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// The points of a spec with distributions. Each combination of the other axes has all the samples, one after another,
/// and a sample has the same draws in every combination. So a point's baseline shares its inputs and its noise.
/// </summary>
public sealed class SampledGrid : IGrid
{
    private readonly IGrid combinations;

    /// <summary>Each combination's first point, and then the number of points.</summary>
    private readonly int[] starts;
    private readonly int countWithParticles;

    internal SampledGrid(Design design, IGrid combinations)
    {
        this.combinations = combinations;
        Inputs = design.UncertainInputs;
        Samples = design.Samples;
        Draws = new(Inputs.Count, design.Shared.Seed);
        starts = new int[combinations.Count + 1];
        for (int combination = 0; combination < combinations.Count; combination++)
        {
            var layout = LayoutOf(combination);
            starts[combination + 1] = starts[combination] + layout.Points;
            countWithParticles += layout.HasNoise ? layout.Points : 0;
        }
    }

    /// <summary>In the order of the axes.</summary>
    public IReadOnlyList<UncertainInput> Inputs { get; }

    public int Samples { get; }

    public SampleDesign Draws { get; }

    /// <summary>The number of distinct combinations of the axes that have no distribution.</summary>
    public int Combinations => combinations.Count;

    int IGrid.Count => starts[^1];

    int IGrid.CountWithParticles => countWithParticles;

    bool IGrid.IsPaired => combinations.IsPaired;

    public SampleLayout LayoutOf(int combination) => combinations.At(combination).Branch.Layout!;

    public int FirstPointOf(int combination) => starts[combination];

    /// <summary>Whether an axis takes another value in each sample: by its own distribution, or by that of ε.</summary>
    public bool Varies(int combination, Parameter axis) => combinations.At(combination).Branch.IsDrawn(axis);

    /// <summary>A point's combination, and its place among the points of that.</summary>
    public (int Combination, int Offset) Locate(int point)
    {
        int found = Array.BinarySearch(starts, point);
        int combination = found >= 0 ? found : ~found - 1;
        return (combination, point - starts[combination]);
    }

    /// <summary>A point's sample, from 0.</summary>
    public int SampleOf(int point)
    {
        var (combination, offset) = Locate(point);
        return offset / LayoutOf(combination).PointsPerSample;
    }

    Coordinates IGrid.At(int index)
    {
        var (combination, offset) = Locate(index);
        var at = combinations.At(combination);
        var layout = at.Branch.Layout!;
        var (sample, point) = Math.DivRem(offset, layout.PointsPerSample);
        for (int factor = 0; factor < layout.Inputs.Count; factor++)
        {
            int input = layout.Inputs[factor];
            at = at.Drawn(Inputs[input], Draws.ShareOf(input, sample, layout.DrawOf(point, factor)));
        }

        return layout.HasNoise ? at with { Seed = Draws.SeedOf(sample, layout.DrawOf(point, layout.NoiseFactor)) } : at;
    }

    int? IGrid.BaselineOf(int index)
    {
        var (combination, offset) = Locate(index);
        return combinations.BaselineOf(combination) is { } baseline ? starts[baseline] + offset : null;
    }

    int[] IGrid.PartnersOf(int baseline)
    {
        var (combination, offset) = Locate(baseline);
        return Array.ConvertAll(combinations.PartnersOf(combination), partner => starts[partner] + offset);
    }

    internal IEnumerable<int> PointsOf(int combination) =>
        Enumerable.Range(starts[combination], starts[combination + 1] - starts[combination]);
}
