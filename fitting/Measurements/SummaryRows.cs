using FtlOrleans.Input;

namespace FtlOrleans.Fitting;

/// <summary>
/// Keeps rows of totals and means out of a sample. A label such as Max may also name a setting, so a row with one is
/// held back until the rows after it show which it is.
/// </summary>
/// <param name="table">The table, at the row that is being read.</param>
/// <param name="use">Takes a measurement, in the order of the file.</param>
/// <param name="leaveOut">Takes the line of a row that sums up others.</param>
internal sealed class SummaryRows(TableReader table, Action<Measurement> use, Action<long> leaveOut)
{
    /// <summary>Below fewer rows than this, a spacing equals their sum too often by chance.</summary>
    private const int LeastRowsSummed = 8;

    private readonly List<(Measurement Row, int Column, string Label)> held = [];
    private readonly HashSet<string> heldLabels = [];

    /// <summary>Labels that rows in a run share, and which therefore name a kind of row.</summary>
    private readonly HashSet<string> categories = [];

    private double sum;
    private long rowsSummed;

    /// <summary>A label such as Total that so many rows had that they were used, or null.</summary>
    public string? CommonTotal => categories.FirstOrDefault(label => SummaryWords.IsTotal(label));

    /// <summary>Whether a spacing is the sum of all above it, as in a row of totals that has no label.</summary>
    public bool IsSumOfEarlier(double spacing)
    {
        if (rowsSummed >= LeastRowsSummed && Math.Abs(spacing - sum) < SummaryWords.SumTolerance * sum)
        {
            return true;
        }

        sum += spacing;
        rowsSummed += spacing > 0 ? 1 : 0;
        return false;
    }

    /// <summary>Passes on, holds back or leaves out the current row.</summary>
    public void Take(Measurement row)
    {
        int column = FindLabel();
        if (column < 0)
        {
            if (held.Count > 0)
            {
                SettleHeld();
            }

            use(row);
            return;
        }

        string label = table.Span(column).ToString();
        held.Add((row, column, label));
        if (!heldLabels.Add(label))
        {
            categories.Add(label);
            SettleHeld();
        }
    }

    /// <summary>Leaves out the rows that end the table and are still held.</summary>
    public void Finish() => held.ForEach(summary => leaveOut(summary.Row.Line));

    private int FindLabel()
    {
        for (int column = table.NextWord(0); column >= 0; column = table.NextWord(column + 1))
        {
            var cell = table.Span(column);
            if (SummaryWords.IsSummary(cell) && !categories.GetAlternateLookup<ReadOnlySpan<char>>().Contains(cell))
            {
                return column;
            }
        }

        return -1;
    }

    /// <summary>Amid the table, a row is a summary if it is a total, or if its label stands where numbers do.</summary>
    private void SettleHeld()
    {
        foreach (var (row, column, label) in held)
        {
            bool isSummary = SummaryWords.IsTotal(label) || Numeral.Of(table.Span(column)).IsNumber;
            if (isSummary && !categories.Contains(label))
            {
                leaveOut(row.Line);
            }
            else
            {
                use(row);
            }
        }

        held.Clear();
        heldLabels.Clear();
    }
}
