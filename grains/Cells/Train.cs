using System.Runtime.CompilerServices;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>The batches that leave a cell in consecutive steps, for each run of a bundle.</summary>
/// <param name="FirstStep">The step of each run's first batch.</param>
/// <param name="Steps">How many batches each run has.</param>
/// <param name="Ends">Where each batch ends in its array: the first run's batches, then the second's.</param>
/// <param name="Packed">
/// The vehicles, in an array for each run or one for all. The receiver returns them to the pool.
/// </param>
[GenerateSerializer, Immutable]
internal sealed record Train(long FirstStep, int Steps, int[] Ends, double[][] Packed)
{
    /// <summary>The step after its last.</summary>
    public long EndStep => FirstStep + Steps;

    private bool HasOneArray => Packed.Length == 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> BatchOf(int run, long step)
    {
        int batch = (run * Steps) + (int)(step - FirstStep);
        bool startsArray = HasOneArray ? batch == 0 : step == FirstStep;
        int start = startsArray ? 0 : Ends[batch - 1];
        return Packed[HasOneArray ? 0 : run].AsSpan(start, Ends[batch] - start);
    }

    /// <summary>Lets go of one run's vehicles. The runs must do so in their order.</summary>
    public void Release(int run)
    {
        bool isLastRun = (run + 1) * Steps == Ends.Length;
        if (!HasOneArray || isLastRun)
        {
            ref double[] array = ref Packed[HasOneArray ? 0 : run];
            VehiclePool.Return(array);
            array = [];
        }
    }
}
