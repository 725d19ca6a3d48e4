namespace FtlOrleans.Analysis;

/// <summary>
/// How one value changes from mesh to mesh. The steps are taken within each replicate, where the meshes share their
/// noise.
/// </summary>
internal struct MeshSteps
{
    private RunningMean values;
    private RunningMean fineSteps;
    private RunningMean coarseSteps;

    /// <summary>Takes one replicate, unless a mesh lacks its value.</summary>
    public void Add(double value, double onHalf, double onQuarter)
    {
        if (double.IsFinite(value + onHalf + onQuarter))
        {
            values.Add(value);
            fineSteps.Add(value - onHalf);
            coarseSteps.Add(onHalf - onQuarter);
        }
    }

    /// <param name="exact">Whether the values come from a deterministic solver.</param>
    public readonly MeshError? ToError(bool exact) =>
        MeshError.Of(fineSteps.ToEstimate(exact), coarseSteps.ToEstimate(exact), values.Mean);
}
