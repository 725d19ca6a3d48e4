namespace FtlOrleans.Fitting;

/// <summary>What becomes of the rows whose speed is below 0.</summary>
internal enum NegativeSpeeds
{
    /// <summary>There are none.</summary>
    Absent,

    /// <summary>They are noise around a standstill, or a mark for a missing value.</summary>
    LeftOut,

    /// <summary>They are the other direction of the road, as in highD, and count by their size.</summary>
    BySize,
}

/// <summary>Works out from all the speeds of a file what those below 0 mean.</summary>
internal sealed class SpeedSigns
{
    /// <summary>Marks such as −1 and −999 have fewer different values than this.</summary>
    private const int ValuesOfTraffic = 3;

    /// <summary>Noise is smaller than this share of the mean speed in the other direction.</summary>
    private const double NoiseShare = 0.1;

    private readonly HashSet<double> firstNegatives = [];
    private double negativeSum;
    private double positiveSum;
    private long positiveRows;

    public long NegativeRows { get; private set; }

    public long FirstNegativeLine { get; private set; }

    public NegativeSpeeds Meaning
    {
        get
        {
            if (NegativeRows == 0)
            {
                return NegativeSpeeds.Absent;
            }

            double meanSize = -negativeSum / NegativeRows;
            double meanPositive = positiveSum / Math.Max(1, positiveRows);
            bool isComparable = meanSize >= NoiseShare * meanPositive
                && (positiveRows == 0 || NoiseShare * meanSize <= meanPositive);
            bool isTraffic = firstNegatives.Count > ValuesOfTraffic && isComparable;
            return isTraffic ? NegativeSpeeds.BySize : NegativeSpeeds.LeftOut;
        }
    }

    public void Add(double speed, long line)
    {
        if (speed > 0)
        {
            positiveSum += speed;
            positiveRows++;
            return;
        }

        if (NegativeRows == 0)
        {
            FirstNegativeLine = line;
        }

        negativeSum += speed;
        NegativeRows++;
        if (firstNegatives.Count <= ValuesOfTraffic)
        {
            firstNegatives.Add(speed);
        }
    }
}
