using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// One reason not to publish a number as it stands. It looks at a sweep's points as they stream past, and is worded
/// once, however many it concerns. Each kind is a small class, and a row of <see cref="Warnings"/>.
/// </summary>
internal abstract class Warning(Spec spec)
{
    /// <summary>Whether the points seen so far give cause for it.</summary>
    public virtual bool IsFound => Points.Count > 0;

    /// <summary>Whether it bears on a number that is shown or asked for. Otherwise only the manifest has it.</summary>
    public virtual bool IsRaised => true;

    protected Spec Spec => spec;

    protected AffectedPoints Points { get; } = new(spec);

    /// <summary>Whether <see cref="Check"/> is to see this point.</summary>
    public virtual bool AppliesTo(PointResult result) => result.HasValues;

    /// <summary>Sees each finished replicate before its point, for what a mean over replicates would hide.</summary>
    public virtual void CheckRun(Point point, RunResult run)
    {
    }

    /// <summary>Adds a point to <see cref="Points"/> if it gives cause. The row is that of the last time.</summary>
    public abstract void Check(PointResult result, PointRow row);

    /// <summary>What was found, where, and what to do about it.</summary>
    public abstract string Describe();

    /// <summary>Whether the spec asks for a statistic that neither the terminal nor the findings show.</summary>
    protected bool IsAskedFor(Statistic statistic) => spec.Replicates.Precision?.Column == statistic.Name;
}
