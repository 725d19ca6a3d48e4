using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>The batches that leave a cell in consecutive steps, for each run of a bundle.</summary>
/// <param name="FirstStep">The step of each run's first batch.</param>
/// <param name="Steps">How many batches each run has.</param>
/// <param name="Ends">Where each batch ends in its run's array: the first run's batches, then the second's.</param>
/// <param name="Packed">Each run's vehicles, in an array that the receiver returns to the pool.</param>
[GenerateSerializer, Immutable]
internal sealed record Train(long FirstStep, int Steps, int[] Ends, double[][] Packed)
{
    /// <summary>The step after its last.</summary>
    public long EndStep => FirstStep + Steps;

    public ReadOnlySpan<double> BatchOf(int run, long step)
    {
        int batch = (run * Steps) + (int)(step - FirstStep);
        int start = step == FirstStep ? 0 : Ends[batch - 1];
        return Packed[run].AsSpan(start, Ends[batch] - start);
    }

    /// <summary>Lets go of one run's vehicles.</summary>
    public void Release(int run)
    {
        VehiclePool.Return(Packed[run]);
        Packed[run] = [];
    }
}
