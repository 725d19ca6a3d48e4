namespace FtlOrleans.Kinetics.Core;

/// <summary>The time and memory of a particle run. Unit costs lie between those of 256- and 512-bit vectors.</summary>
internal static class ParticleCosts
{
    // For one vehicle.
    public const double CollisionSeconds = 0.45e-9;
    private const double MoveSeconds = 1e-9;
    private const double RedrawSeconds = 8e-9;
    private const double ObserveSeconds = 6e-9;
    private const double ClassSeconds = 10e-9;

    /// <summary>Making a vehicle before an open road, with its share of growing the cells that it fills.</summary>
    private const double MakeSeconds = 100e-9;

    /// <summary>A fuller cell outgrows the cache. With ten times as many, each takes twice as long.</summary>
    private const double MostVehiclesInCache = 100_000;

    // For one cell.
    private const double SweepSeconds = 20e-9;
    private const double CellStepSeconds = 0.1e-6;

    // For one cell's grain. A message carries a train of steps, or only one under look-ahead.
    private const double GrainSeconds = 100e-6;
    private const double MessageSeconds = 15e-6;
    private const int MostStepsInTrain = 100;

    private const double BytesPerVehicle = 64;
    private const double BytesPerCell = 3e3;
    private const double BytesPerGrain = 8e3;
    private const double BytesPerCellAndTime = 150;
    private const double BytesPerTime = 3e3;

    /// <summary>The cost where a vehicle's cell has, on average, the given density.</summary>
    public static Cost Of(Scenario scenario, double density, double steps, int cells)
    {
        var vehicles = Headcount.Of(scenario);
        var own = new Cost(Seconds(scenario, vehicles, density, steps, cells), Bytes(scenario, vehicles, cells));
        return !scenario.HasRoad ? own : own with
        {
            SharedSeconds = cells * SecondsOfGrain(scenario, steps),
            SharedBytes = cells * BytesPerGrain,

            // Under look-ahead, all cells step together.
            WorkersPerBundle = scenario.Scheme == Scheme.LookAhead ? 2 : 1,
        };
    }

    private static double SecondsOfGrain(Scenario scenario, double steps)
    {
        double stepsInTrain = Math.Clamp(scenario.Cells / 2, 1, MostStepsInTrain);
        double messages = scenario.Scheme == Scheme.LookAhead ? steps : steps / stepsInTrain;
        return GrainSeconds + (messages * MessageSeconds);
    }

    private static double Seconds(Scenario scenario, Headcount vehicles, double density, double steps, int cells)
    {
        bool collides = scenario.Knudsen > 0;

        // Rounding up to a partial sweep adds half a sweep to each step, on average.
        double sweeps = collides ? (density * scenario.Times[^1] / scenario.Knudsen) + (steps / 2) : 0;
        double vehicleStep = collides ? MoveSeconds : MoveSeconds + RedrawSeconds;
        double collision = SecondsOf(scenario.Rule?.Next) ?? CollisionSeconds;
        double ruleSpeed = SecondsOf(scenario.Rule?.Speed) ?? 0;
        double observation = scenario.Assist == Assist.PerVehicle ? ObserveSeconds + ClassSeconds : ObserveSeconds;
        double observing = (scenario.Times.Length + 1) * observation;
        double perVehicle = (sweeps * collision) + (steps * (vehicleStep + ruleSpeed)) + observing;
        double hoisting = RuleCosts.PlainSeconds(scenario.Rule?.Next) + RuleCosts.PlainSeconds(scenario.Rule?.Speed);
        double perCell = (sweeps * SweepSeconds) + (steps * (CellStepSeconds + hoisting));
        double slowdown = 1 + Math.Log10(Math.Max(1, vehicles.Mean / cells / MostVehiclesInCache));
        return (vehicles.Mean * perVehicle * slowdown) + (vehicles.Made * MakeSeconds) + (cells * perCell);
    }

    private static double? SecondsOf(Formula? formula) =>
        formula is null ? null : CompiledFormula.For(formula).SecondsPerVehicle;

    private static double Bytes(Scenario scenario, Headcount vehicles, int cells)
    {
        int times = scenario.Times.Length;
        double perCell = BytesPerCell + (times * BytesPerCellAndTime);
        return (vehicles.Peak * BytesPerVehicle) + (cells * perCell) + (times * BytesPerTime);
    }
}
