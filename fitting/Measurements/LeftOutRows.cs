namespace FtlOrleans.Fitting;

/// <summary>Why a row is left out.</summary>
internal enum Flaw
{
    Missing,
    Text,
    Zero,
    Negative,
    Placeholder,
    NoLeader,
    ShortRow,
    Summary,
    RepeatedHeader,
}

/// <summary>Counts the rows that are left out, by their flaw and the column that has it.</summary>
/// <param name="nameOf">What a reason calls a column.</param>
/// <param name="headwayColumn">The column of the spacings.</param>
internal sealed class LeftOutRows(Func<int, string> nameOf, int headwayColumn)
{
    private const int LongestExample = 40;

    private readonly Dictionary<(int Column, Flaw Flaw), LeftOut> reasons = [];

    /// <summary>The reasons, the most common first.</summary>
    public IReadOnlyList<LeftOut> Reasons => [.. reasons.Values.OrderByDescending(reason => reason.Rows)];

    public void Count(int column, Flaw flaw, long line, ReadOnlySpan<char> cell = default, long rows = 1)
    {
        if (!reasons.TryGetValue((column, flaw), out var tally))
        {
            string example = cell[..Math.Min(cell.Length, LongestExample)].ToString();
            tally = new(Reason(column, flaw, example), line, Unreadable: flaw is Flaw.Text or Flaw.ShortRow)
            {
                IsRoutine = flaw is Flaw.Missing or Flaw.Zero or Flaw.Placeholder or Flaw.RepeatedHeader,
            };
            reasons[(column, flaw)] = tally;
        }

        tally.Rows += rows;
    }

    private string Reason(int column, Flaw flaw, string example) => flaw switch
    {
        Flaw.Missing => $"with {nameOf(column)} empty or not finite",
        Flaw.Text => $"with {nameOf(column)} not a number, such as '{example}'",
        Flaw.Zero => $"with {nameOf(column)} 0 ({(column == headwayColumn ? "no leader" : "standing")})",
        Flaw.Negative => $"with {nameOf(column)} below 0",
        Flaw.Placeholder => $"with {nameOf(column)} at a value of --missing",
        Flaw.NoLeader => $"with no leader in {nameOf(column)}",
        Flaw.Summary => "with totals or means of other rows",
        Flaw.RepeatedHeader => "with the header again",
        _ => "with too few cells",
    };
}
