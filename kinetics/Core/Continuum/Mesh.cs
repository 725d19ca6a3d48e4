namespace FtlOrleans.Kinetics.Core;

/// <summary>A scenario's road as equal finite volumes.</summary>
internal sealed class Mesh(Scenario scenario)
{
    /// <summary>A scheme smears traces of traffic over an empty road. A cell with less is reported as empty.</summary>
    public double Trace { get; } = 1e-14 * scenario.Blocks.Sum(block => block.Mass) / scenario.Road.Length;

    public double CellWidth => scenario.Road.Length / scenario.Cells;

    public bool IsOpen => scenario.Road.Boundary == Boundary.Open;

    /// <summary>What feeds an open road: the initial value at its start. Null on a periodic road.</summary>
    public double? Feed(Func<Block, double> quantity)
    {
        if (!IsOpen)
        {
            return null;
        }

        return scenario.Blocks is [var first, ..] && first.From <= scenario.Road.From ? quantity(first) : 0;
    }

    /// <summary>Each cell's average of a quantity that is constant in a block and 0 outside.</summary>
    public double[] Average(Func<Block, double> quantity)
    {
        var averages = new double[scenario.Cells];
        foreach (var block in scenario.Blocks)
        {
            double from = InCells(block.From);
            double to = Math.Min(InCells(block.To), averages.Length);
            double value = quantity(block);
            for (int cell = Math.Max(0, (int)from); cell < to; cell++)
            {
                double overlap = Math.Min(to, cell + 1) - Math.Max(from, cell);
                averages[cell] += value * overlap;
            }
        }

        return averages;
    }

    /// <summary>
    /// Fills the ghost cells at both ends. With no <paramref name="feed"/> they wrap round. With one, it stands before
    /// the road, and the last cell is repeated after it, so that traffic leaves as it arrives.
    /// </summary>
    public static void FillGhosts(Span<double> padded, int ghosts, double? feed)
    {
        int cells = padded.Length - (2 * ghosts);
        for (int i = 0; i < ghosts; i++)
        {
            int before = ghosts - 1 - i;
            int after = ghosts + cells + i;
            padded[before] = feed ?? padded[before + cells];
            padded[after] = padded[feed is null ? after - cells : after - 1];
        }
    }

    /// <summary>A place, in cell widths from the road's start.</summary>
    private double InCells(double x) => (x - scenario.Road.From) / scenario.Road.Length * scenario.Cells;
}
