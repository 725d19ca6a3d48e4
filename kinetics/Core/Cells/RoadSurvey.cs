using System.Runtime.InteropServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Gathers cells' observations into the road's. They may come in any order: moments are kept by cell and summed along
/// the road, and the rest are counts, whose sums are exact.
/// </summary>
public sealed class RoadSurvey
{
    private readonly RoadPlan plan;
    private readonly OutputTotals[] outputs;

    /// <summary>An empty survey, or one as <see cref="Save"/> left it.</summary>
    public RoadSurvey(RoadPlan plan, ReadOnlySpan<double> saved = default)
    {
        this.plan = plan;
        outputs = [.. plan.OutputSteps.Select(_ => new OutputTotals(plan))];
        if (!saved.IsEmpty)
        {
            Restore(saved);
        }
    }

    public void Add(CellObservation observation)
    {
        var totals = outputs[observation.Output];
        var census = observation.Census;
        totals.Entered += observation.Entered;
        totals.Left += observation.Left;
        Accumulate(totals.Headways, census.Headways);
        Accumulate(totals.Speeds, census.Speeds);
        totals.Cells[observation.Cell] = census.Moments with { Weight = plan.DensityOf(census.Moments.Weight) };
        if (census.Totals is { } particles)
        {
            totals.Particles[observation.Cell] = particles;
        }
    }

    /// <summary>The road at one output time, once every cell's observation of it has been added.</summary>
    public Observation At(int output)
    {
        var totals = outputs[output];
        var crossed = (totals.Entered * plan.VehicleMass, totals.Left * plan.VehicleMass);
        var road = plan.Scenario.Road;
        var observation = Observation.OnRoad(road, totals.Cells, crossed, [.. totals.Headways], [.. totals.Speeds]);
        return plan.Scenario.HasParticleTotals
            ? observation.With(totals.Particles.Aggregate((sum, cell) => sum.Merge(cell)))
            : observation;
    }

    public RunResult Result(long collisions) =>
        new(plan.Bins, [.. Enumerable.Range(0, outputs.Length).Select(At)], collisions);

    public double[] Save()
    {
        var writer = new CheckpointWriter(capacity: outputs.Sum(totals => totals.SavedLength));
        foreach (var totals in outputs)
        {
            writer.WriteInt64(totals.Entered);
            writer.WriteInt64(totals.Left);
            writer.WriteDoubles(totals.Headways);
            writer.WriteDoubles(totals.Speeds);
            writer.WriteDoubles(totals.CellsAsDoubles);
            writer.WriteDoubles(totals.ParticlesAsDoubles);
        }

        return writer.ToArray();
    }

    private void Restore(ReadOnlySpan<double> saved)
    {
        var reader = new CheckpointReader(saved);
        foreach (var totals in outputs)
        {
            totals.Entered = reader.ReadInt64();
            totals.Left = reader.ReadInt64();
            reader.ReadInto(totals.Headways);
            reader.ReadInto(totals.Speeds);
            reader.ReadInto(totals.CellsAsDoubles);
            reader.ReadInto(totals.ParticlesAsDoubles);
        }
    }

    private static void Accumulate(Span<double> sums, ReadOnlySpan<double> counts)
    {
        for (int i = 0; i < counts.Length; i++)
        {
            sums[i] += counts[i];
        }
    }

    /// <summary>What the cells have reported so far of one output time.</summary>
    private sealed class OutputTotals(RoadPlan plan)
    {
        public long Entered { get; set; }

        public long Left { get; set; }

        public double[] Headways { get; } = new double[plan.Scenario.HasHeadways ? Bins.HeadwayCount : 0];

        public double[] Speeds { get; } = new double[plan.Bins.SpeedCount];

        public Moments[] Cells { get; } = new Moments[plan.Scenario.Cells];

        /// <summary>The cells' moments as stored: the fields of <see cref="Moments"/>, in their order.</summary>
        public Span<double> CellsAsDoubles => MemoryMarshal.Cast<Moments, double>(Cells.AsSpan());

        /// <summary>Empty unless the scenario keeps them, so other checkpoints keep format 1.</summary>
        public ParticleTotals[] Particles { get; } =
            new ParticleTotals[plan.Scenario.HasParticleTotals ? plan.Scenario.Cells : 0];

        public Span<double> ParticlesAsDoubles => MemoryMarshal.Cast<ParticleTotals, double>(Particles.AsSpan());

        /// <summary>The two counts and the four arrays.</summary>
        public int SavedLength =>
            2 + Headways.Length + Speeds.Length + CellsAsDoubles.Length + ParticlesAsDoubles.Length;
    }
}
