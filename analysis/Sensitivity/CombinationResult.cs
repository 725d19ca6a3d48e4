using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>What the samples say at one combination of the axes that have no distribution.</summary>
/// <param name="Index">Its place among the combinations.</param>
/// <param name="FirstPoint">Its first point, which has its values on those axes.</param>
/// <param name="Layout">Its factors.</param>
/// <param name="Outcomes">Its statistics, then its effects if it has a baseline.</param>
/// <param name="FailedSamples">How many samples have a point that failed.</param>
/// <param name="PendingSamples">How many of the others have a point that is pending.</param>
public sealed record CombinationResult(
    int Index,
    Point FirstPoint,
    SampleLayout Layout,
    IReadOnlyList<SampledOutcome> Outcomes,
    int FailedSamples,
    int PendingSamples)
{
    /// <summary>The indices of an input, by its place among the spec's. One that is not read has 0.</summary>
    public SobolIndices IndicesOf(OutcomeSpread spread, int input)
    {
        if (spread.Indices.Length == 0)
        {
            return SobolIndices.Undefined;
        }

        int factor = Layout.Inputs.ToList().IndexOf(input);
        return factor < 0 ? SobolIndices.Exactly(0) : spread.Indices[factor];
    }

    public SobolIndices IndicesOfNoise(OutcomeSpread spread) =>
        spread.Indices.Length == 0 ? SobolIndices.Undefined : spread.Indices[Layout.NoiseFactor];
}

/// <summary>A statistic or an effect over the samples of one combination.</summary>
/// <param name="Column">Its name in the summary.</param>
/// <param name="ByTime">Its spread at each time.</param>
/// <param name="FirstValues">Its value at the last time, at the first point of each of the first samples.</param>
public sealed record SampledOutcome(string Column, OutcomeSpread[] ByTime, double[] FirstValues)
{
    public OutcomeSpread Last => ByTime[^1];

    public bool IsEffect => Effect.Named(Column) is not null;
}
