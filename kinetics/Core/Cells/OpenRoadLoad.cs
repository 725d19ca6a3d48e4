namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// How much traffic an open road will hold, for the estimates of time and memory. Each block drives off at its mean
/// speed. What flows in crosses the road at its own, unless a queue forms that never clears: then all of it stays.
/// </summary>
internal sealed class OpenRoadLoad
{
    /// <summary>The mass is sampled this often until the first arrivals leave, and as often again after that.</summary>
    private const int Samples = 8;

    private readonly Scenario scenario;
    private readonly RoughSpeeds speeds;

    /// <summary>The mass that enters in a unit of time.</summary>
    private readonly double inflow;

    /// <summary>How long an arrival stays on the road, or the whole run if that is shorter.</summary>
    private readonly double stay;

    public OpenRoadLoad(Scenario scenario)
    {
        this.scenario = scenario;
        speeds = new(scenario);
        double end = scenario.Times[^1];
        stay = end;
        if (scenario.Blocks[0] is { Density: > 0 } start && start.From <= scenario.Road.From)
        {
            FedDensity = start.Density;
            inflow = InflowFrom(start);
            if (inflow > 0 && !Stalls())
            {
                stay = Math.Min(end, scenario.Road.Length * FedDensity / inflow);
            }
        }

        var early = MassesBetween(0, stay);
        var late = MassesBetween(stay, end);
        PeakMass = Math.Max(early.Peak, late.Peak);
        MeanMass = end > 0 ? ((early.Mean * stay) + (late.Mean * (end - stay))) / end : PeakMass;
    }

    /// <summary>The density before the road's start. It is 0 if the road starts with an empty stretch.</summary>
    public double FedDensity { get; }

    /// <summary>The most that is on the road at once.</summary>
    public double PeakMass { get; }

    /// <summary>The mean over the run of what is on the road.</summary>
    public double MeanMass { get; }

    /// <summary>Whether a full cell holds back what would enter it, so that no density passes 1.</summary>
    private bool HoldsBack => scenario.Scheme == Scheme.LookAhead && scenario.Knudsen == 0;

    /// <summary>A queue that looks ahead discharges at capacity.</summary>
    private double InflowFrom(Block start)
    {
        double density = HoldsBack ? Math.Min(start.Density, speeds.CriticalDensity()) : start.Density;
        return density * speeds.MeanOf(start with { Density = density });
    }

    /// <summary>
    /// Whether a queue forms that never clears. Steered traffic carries no more than its capacity. Under the local
    /// scheme any traffic past the critical density stalls too, since a cell that gains vehicles lets fewer go.
    /// </summary>
    private bool Stalls()
    {
        if (scenario.Rule is not null)
        {
            // Nothing is known of where a user's rule leads, so the count is a bound.
            return true;
        }

        // Assistance pulls headways toward s_d at the rate pμρ/(κ(ν+1)). It must act within one crossing.
        double crossing = scenario.Road.Length * FedDensity / inflow;
        double pull = scenario.P * scenario.Mu * FedDensity * crossing;
        if (HoldsBack || pull < scenario.Knudsen * (scenario.Nu + 1))
        {
            return false;
        }

        double critical = speeds.CriticalDensity();
        bool isCongested = Array.Exists(scenario.Blocks, block => block.Density > critical);
        return inflow > critical * speeds.Desired(critical) || (isCongested && scenario.Scheme == Scheme.Local);
    }

    /// <summary>The largest mass on the road between two times, and the mean by the trapezoidal rule.</summary>
    private (double Peak, double Mean) MassesBetween(double from, double to)
    {
        Span<double> masses = stackalloc double[Samples + 1];
        foreach (var block in scenario.Blocks)
        {
            double speed = block.Density > 0 ? speeds.MeanOf(block) : 0;
            for (int i = 0; i <= Samples; i++)
            {
                double rear = block.From + (speed * TimeOf(i));
                masses[i] += block.Density * Math.Clamp(scenario.Road.To - rear, 0, block.To - block.From);
            }
        }

        double peak = 0;
        double sum = 0;
        for (int i = 0; i <= Samples; i++)
        {
            double mass = masses[i] + (inflow * Math.Min(TimeOf(i), stay));
            peak = Math.Max(peak, mass);
            sum += i is 0 or Samples ? mass / 2 : mass;
        }

        return (peak, sum / Samples);

        double TimeOf(int sample) => from + ((to - from) * sample / Samples);
    }
}
