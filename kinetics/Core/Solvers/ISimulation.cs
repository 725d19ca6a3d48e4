namespace FtlOrleans.Kinetics.Core;

/// <summary>One run in progress, advanced in short slices so that it can be stopped, saved and shared fairly.</summary>
public interface ISimulation
{
    /// <summary>The interactions computed so far.</summary>
    long Collisions => 0;

    /// <summary>
    /// Works toward the next output time for a few milliseconds, and says whether it is reached.
    /// How much a slice does never changes the result.
    /// </summary>
    bool AdvanceTo(double time);

    Observation Observe();

    /// <summary>All that has changed since the start. A fresh simulation continues from it bit for bit.</summary>
    double[] Save();

    void Restore(ReadOnlySpan<double> state);
}
