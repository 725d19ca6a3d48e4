namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// What only particles can tell of a cell, or of a whole road. Checkpoints store its doubles in this order.
/// </summary>
/// <param name="Equipped">The vehicles that are always assisted. None unless assistance is per vehicle.</param>
/// <param name="Unequipped">Those that never are. None unless assistance is per vehicle.</param>
/// <param name="Interactions">The interactions since t = 0.</param>
/// <param name="Discarded">How many of them were discarded.</param>
public readonly record struct ParticleTotals(
    ClassSpeeds Equipped, ClassSpeeds Unequipped, double Interactions, double Discarded)
{
    internal ParticleTotals Merge(ParticleTotals other) => new(
        Equipped.Merge(other.Equipped),
        Unequipped.Merge(other.Unequipped),
        Interactions + other.Interactions,
        Discarded + other.Discarded);
}

/// <summary>The speeds of one class of vehicles.</summary>
/// <param name="Count">How many vehicles.</param>
/// <param name="Mean">Their mean speed, or 0 if there are none.</param>
/// <param name="Squares">The sum of their squared distances from it.</param>
public readonly record struct ClassSpeeds(double Count, double Mean, double Squares)
{
    internal double MeanOrNaN => Count > 0 ? Mean : double.NaN;

    internal double VarianceOrNaN => Count > 0 ? Squares / Count : double.NaN;

    /// <summary>Both groups as one, by the update of Chan, Golub and LeVeque (1979).</summary>
    internal ClassSpeeds Merge(ClassSpeeds other)
    {
        if (other.Count == 0)
        {
            return this;
        }

        double count = Count + other.Count;
        double gap = other.Mean - Mean;
        double step = gap * (other.Count / count);
        return new(count, Mean + step, Squares + other.Squares + (gap * step * Count));
    }
}
