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
    private RunningMean coarsestSteps;

    /// <summary>Takes a replicate's value on three or four meshes, the finest first.</summary>
    public void Add(params ReadOnlySpan<double> onEachMesh)
    {
        if (!double.IsFinite(onEachMesh[0] + onEachMesh[1] + onEachMesh[2]))
        {
            return;
        }

        values.Add(onEachMesh[0]);
        fineSteps.Add(onEachMesh[0] - onEachMesh[1]);
        coarseSteps.Add(onEachMesh[1] - onEachMesh[2]);
        if (onEachMesh.Length > 3)
        {
            coarsestSteps.Add(onEachMesh[2] - onEachMesh[3]);
        }
    }

    /// <param name="exact">Whether the values come from a deterministic solver.</param>
    public readonly MeshError? ToError(bool exact) => MeshError.Of(
        values.Mean, fineSteps.ToEstimate(exact), coarseSteps.ToEstimate(exact), coarsestSteps.ToEstimate(exact));
}
