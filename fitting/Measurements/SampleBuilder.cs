namespace FtlOrleans.Fitting;

/// <summary>
/// Collects rows in blocks that are never regrown, and lets go of each column once it is copied, to keep the peak of
/// memory low.
/// </summary>
internal sealed class SampleBuilder
{
    private const int MaxBlock = 1 << 16;
    private readonly List<List<double>> spacings = [];
    private readonly List<List<double>> speeds = [];

    public void Add(double spacing, double? speed)
    {
        Append(spacings, spacing);
        if (speed is { } measured)
        {
            Append(speeds, measured);
        }
    }

    public TrafficSample Build(NegativeSpeeds negativeSpeeds)
    {
        double[] allSpacings = Drain(spacings);
        double[] allSpeeds = Drain(speeds);
        if (negativeSpeeds == NegativeSpeeds.Absent)
        {
            return new(allSpacings, allSpeeds);
        }

        int kept = 0;
        for (int row = 0; row < allSpeeds.Length; row++)
        {
            if (allSpeeds[row] > 0 || negativeSpeeds == NegativeSpeeds.BySize)
            {
                allSpacings[kept] = allSpacings[row];
                allSpeeds[kept] = Math.Abs(allSpeeds[row]);
                kept++;
            }
        }

        Array.Resize(ref allSpacings, kept);
        Array.Resize(ref allSpeeds, kept);
        return new(allSpacings, allSpeeds);
    }

    private static void Append(List<List<double>> blocks, double value)
    {
        if (blocks.Count == 0 || blocks[^1].Count == blocks[^1].Capacity)
        {
            blocks.Add(new(blocks.Count == 0 ? 64 : Math.Min(MaxBlock, blocks[^1].Capacity * 3 / 2)));
        }

        blocks[^1].Add(value);
    }

    private static double[] Drain(List<List<double>> blocks)
    {
        double[] all = TrafficSample.Join(blocks);
        blocks.Clear();
        return all;
    }
}
