using System.Collections.Frozen;

namespace FtlOrleans.Input;

/// <summary>The words with which people and spreadsheets label a row that sums up the others.</summary>
public static class SummaryWords
{
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Totals = SetOf(
        "total totals subtotal sum sums summe gesamt gesamtergebnis ergebnis totale totaal totaux somme somma suma "
        + "soma summa итого всего 合计 总计 合計 総計 합계");

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Statistics = SetOf(
        "mean average avg median min minimum max maximum std stdev stddev sd variance count all overall "
        + "mittelwert durchschnitt moyenne media média promedio gemiddelde среднее 平均 평균");

    /// <summary>Whether a cell is, starts with or ends in a word such as Total.</summary>
    public static bool IsTotal(ReadOnlySpan<char> cell) => HasWord(cell, Totals);

    /// <summary>The same for a word such as Mean or Max, which may also name a kind of driver or a setting.</summary>
    public static bool IsStatistic(ReadOnlySpan<char> cell) => HasWord(cell, Statistics);

    private static bool HasWord(ReadOnlySpan<char> cell, FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> words)
    {
        var text = cell is [.., ':' or '.'] ? cell[..^1] : cell;
        int firstSpace = text.IndexOf(' ');
        return firstSpace < 0
            ? words.Contains(text)
            : words.Contains(text[..firstSpace]) || words.Contains(text[(text.LastIndexOf(' ') + 1)..]);
    }

    private static FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> SetOf(string words) =>
        words.Split(' ').ToFrozenSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
}
