using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A cell that holds more traffic than fits on the road: ρ &gt; 1, by more than sampling explains.</summary>
internal sealed class PastTheJam(Spec spec) : RoadStateWarning(spec)
{
    /// <summary>A smaller excess changes no result noticeably.</summary>
    public const double LeastDensity = 1.01;

    /// <summary>The most sweeps in which sampling alone may raise the warning, whatever their size.</summary>
    private const double FalseAlarmRate = 0.001;

    /// <summary>The replicates together show an excess that is too small to tell from the noise of one.</summary>
    public override void Check(PointResult result, PointRow row)
    {
        if (result.Cells > 0 && result.Replicates > 1)
        {
            for (int time = 0; time <= result.LastTime; time++)
            {
                Note(InspectMean(result, time));
            }
        }

        base.Check(result, row);
    }

    public override string Describe() =>
        $"The density passes the jam density{Points.Where}{Points.Example}: {Points.Detail}";

    protected override Sighting? Inspect(Scenario scenario, Observation road, double time) =>
        InspectFullestCell(scenario, cell => road[cell, ProfileField.Density], time, replicates: 1);

    protected override string Sequel(PointResult result)
    {
        var scenario = result.Point.Scenario;
        string inMean = result.Replicates > 1 ? $" The mean over replicates reaches {Show(PeakOfMean(result))}." : "";
        return $"{inMean} {Cause(scenario)} No road holds such traffic, "
            + $"so the flux, the speeds and the effects there are outside the model. {Remedy(scenario)}";
    }

    private static string Show(double density) => Wording.Number(density, digits: density < 2 ? 3 : 2);

    /// <summary>The largest density that the point has in the table of profiles.</summary>
    private static double PeakOfMean(PointResult result) =>
        Enumerable.Range(0, result.LastTime + 1).Max(time =>
            Enumerable.Range(0, result.Cells).Max(cell => result[time, cell, ProfileField.Density].Mean));

    private static string Cause(Scenario scenario)
    {
        if (scenario.Solver.IsPressureless)
        {
            return $"The {scenario.Solver} model has no pressure, so fast traffic piles up behind slow traffic "
                + "in a delta shock, whose density grows with cells.";
        }

        if (scenario.Scheme == Scheme.Local)
        {
            return "Under scheme: local a vehicle sees only its own cell, so it drives into a full one, "
                + "and the queue cannot grow backward.";
        }

        return "Under scheme: look-ahead a full cell ahead acts only through s_d, "
            + "and here that does not stop the vehicles in time.";
    }

    /// <summary>Look-ahead bounds the density only because the paper's s_d stops all traffic at the jam.</summary>
    private static string Remedy(Scenario scenario) => scenario switch
    {
        { Rule: not null } => "No scheme bounds the density under a rule: use lighter traffic, or earlier times.",
        { DesiredHeadway: not null } => "solver: first-order keeps the density under 1.",
        _ => "solver: first-order keeps the density under 1, and so does scheme: look-ahead with knudsen: 0.",
    };

    private Sighting? InspectMean(PointResult result, int time) => InspectFullestCell(
        result.Point.Scenario,
        cell => result[time, cell, ProfileField.Density].Mean,
        Spec.Times[time],
        result.Replicates);

    private Sighting? InspectFullestCell(Scenario scenario, Func<int, double> densityOf, double time, int replicates)
    {
        int fullest = Enumerable.Range(0, scenario.Cells).MaxBy(densityOf);
        double density = densityOf(fullest);
        if (density < LeastDensity || (scenario.HasParticles && MayBeSampling(scenario, density, replicates)))
        {
            return null;
        }

        return new(density, () =>
            $"a cell reaches {Show(density)} times the jam density {PlaceAndTime(scenario, fullest, time)}.");
    }

    /// <summary>
    /// A cell at the jam density holds a Poisson number of vehicles, with mean n. By Chernoff's bound it holds ρ·n or
    /// more with a chance under exp(−n·(ρ·ln ρ − ρ + 1)). Every cell of every run has that chance at every time.
    /// </summary>
    private bool MayBeSampling(Scenario scenario, double density, int replicates)
    {
        double cellWidth = scenario.Road.Length / scenario.Cells;
        double vehicleMass = scenario.Blocks.Sum(block => block.Mass) / scenario.Particles;
        double atJam = replicates * cellWidth / vehicleMass;
        double chance = Math.Exp(-atJam * ((density * Math.Log(density)) - density + 1));
        double trials = (double)Spec.Runs * scenario.Cells * Spec.Times.Length;
        return chance * trials > FalseAlarmRate;
    }
}
