namespace FtlOrleans.Kinetics.Core;

/// <summary>A road at one time, as the <see cref="Statistic"/>s see it.</summary>
/// <param name="Road">Its ends.</param>
/// <param name="Cells">The moments in each cell, weighted by its density.</param>
/// <param name="Crossed">The mass that has entered and left so far.</param>
public sealed record RoadMoments(Road Road, Moments[] Cells, (double In, double Out) Crossed)
{
    public double TotalWeight => Sum(cell => cell.Weight);

    public double MeanHeadway => Mean(cell => cell.MeanHeadway);

    public double MeanSpeed => Mean(cell => cell.MeanSpeed);

    /// <summary>The sum of a term over the occupied cells, along the road, so that its bits never vary.</summary>
    public double Sum(Func<Moments, double> term)
    {
        double sum = 0;
        foreach (var cell in Cells)
        {
            if (cell.Weight != 0)
            {
                sum += term(cell);
            }
        }

        return sum;
    }

    /// <summary>The mean over all vehicles of a value of their cell. NaN on an empty road.</summary>
    public double Mean(Func<Moments, double> value) => Sum(cell => cell.Weight * value(cell)) / TotalWeight;
}
