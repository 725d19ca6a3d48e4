using System.Collections.Frozen;

namespace FtlOrleans.Input;

/// <summary>The words with which people and spreadsheets label a row that sums up the others.</summary>
public static class SummaryWords
{
    /// <summary>How far a total may be from the sum, as a share, since a file may show its numbers rounded.</summary>
    public const double SumTolerance = 1e-3;

    private const string TotalWords =
        "total totals subtotal sum sums summe gesamt gesamtergebnis ergebnis totale totaal totaux somme somma suma "
        + "soma summa итого всего 合计 总计 合計 総計 합계";

    private const string StatisticWords =
        "mean average avg median min minimum max maximum std stdev stddev sd variance count all overall "
        + "mittelwert durchschnitt moyenne media média promedio gemiddelde среднее 平均 평균";

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Totals = SetOf(TotalWords);

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> All =
        SetOf($"{TotalWords} {StatisticWords}");

    /// <summary>Whether a cell is, starts with or ends in a word such as Total.</summary>
    public static bool IsTotal(ReadOnlySpan<char> cell) => HasWord(cell, Totals);

    /// <summary>The same, with words such as Mean and Max too, which may also name a kind of driver.</summary>
    public static bool IsSummary(ReadOnlySpan<char> cell) => HasWord(cell, All);

    private static bool HasWord(ReadOnlySpan<char> cell, FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> words)
    {
        var text = cell is [.., ':' or '.'] ? cell[..^1] : cell;
        int firstSpace = text.IndexOf(' ');

        // An id such as car17 stands in every row of some files, and needs no look-up.
        return firstSpace < 0
            ? text is [.., > '9'] && words.Contains(text)
            : words.Contains(text[..firstSpace]) || words.Contains(text[(text.LastIndexOf(' ') + 1)..]);
    }

    private static FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> SetOf(string words) =>
        words.Split(' ').ToFrozenSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
}
