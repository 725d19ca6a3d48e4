namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// What one pass of a compiled formula over a group of vehicles needs. It reads <see cref="Vehicles.Headways"/>, whose
/// padding repeats their start, and writes <see cref="Vehicles.NextHeadways"/>.
/// </summary>
internal ref struct Pass
{
    public required Vehicles Vehicles { get; init; }

    /// <summary>What <see cref="CompiledFormula.Hoist"/> has worked out.</summary>
    public required ReadOnlySpan<double> Hoisted { get; init; }

    /// <summary>The largest value that is in range. The least is 0.</summary>
    public required double Largest { get; init; }

    /// <summary>Vehicle i meets vehicle (i + this) mod n.</summary>
    public nuint Shift { get; init; }

    /// <summary>The counter of the sweep's draws.</summary>
    public ulong DrawCounter { get; init; }

    /// <summary>The probability that a vehicle takes part in a partial sweep.</summary>
    public double Share { get; init; }

    /// <summary>The share of all draws, or of all keys, for which Θ = 1.</summary>
    public double AssistedShare { get; init; }

    /// <summary>η is uniform between minus and plus this.</summary>
    public double NoiseBound { get; init; }
}

/// <summary>What a pass does beside the formula. Each combination is compiled apart.</summary>
[Flags]
internal enum PassOptions
{
    None = 0,

    /// <summary>Only a share of the vehicles takes part.</summary>
    Partial = 1,

    /// <summary>Θ follows from the vehicle's key, and not from its draw.</summary>
    PerVehicle = 2,

    /// <summary>A vehicle whose result is out of range keeps its state.</summary>
    Discard = 4,

    All = Partial | PerVehicle | Discard,
}

/// <summary>What a pass counted.</summary>
/// <param name="Joined">The vehicles that took part in a partial sweep.</param>
/// <param name="Discarded">The results that were discarded.</param>
/// <param name="IsSuspect">
/// False if every result is in range. True proves nothing, since a lane of padding or a −0 also sets it.
/// </param>
internal readonly record struct PassOutcome(int Joined, int Discarded, bool IsSuspect);
