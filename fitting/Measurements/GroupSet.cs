using System.Globalization;
using FtlOrleans.Input;

namespace FtlOrleans.Fitting;

/// <summary>The usable rows by their value in one column. Spellings of a number, as 1 and 1.0, are one.</summary>
internal sealed class GroupSet(TableReader table)
{
    public const int MaxGroups = 10_000;
    private const int MaxName = 200;

    private readonly Dictionary<string, SampleBuilder> bySpelling = [];

    /// <summary>By a group's number, or else by its words.</summary>
    private readonly Dictionary<object, SampleBuilder> byMeaning = [];

    /// <summary>The only group, where no column makes any.</summary>
    public SampleBuilder Unnamed => field ??= Of("");

    /// <summary>The group of the current row, which has this cell.</summary>
    public SampleBuilder Of(ReadOnlySpan<char> cell)
    {
        if (bySpelling.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var group))
        {
            return group;
        }

        if (bySpelling.Count >= MaxGroups || cell.Length > MaxName)
        {
            throw table.Problem($"--by is limited to {MaxGroups:N0} groups with names of {MaxName} characters. "
                + "Choose a column such as the lane.");
        }

        string spelling = cell.ToString();
        group = new();
        object meaning = NumberIn(spelling) ?? (object)WithPlainSpaces(spelling);
        if (!byMeaning.TryAdd(meaning, group))
        {
            group = byMeaning[meaning];
        }

        bySpelling[spelling] = group;
        return group;
    }

    /// <summary>The groups that have rows, each under its shortest spelling: numbers ascending, then names.</summary>
    public (string Name, TrafficSample Sample)[] Build(NegativeSpeeds negativeSpeeds) =>
    [
        .. Spellings()
            .Select(group => (Name: group.MinBy(name => name.Length)!, Sample: group.Key.Build(negativeSpeeds)))
            .Where(group => group.Sample.Rows > 0)
            .OrderBy(group => NumberIn(group.Name) ?? decimal.MaxValue)
            .ThenBy(group => group.Name, StringComparer.Ordinal),
    ];

    /// <summary>Where labels could have been grouped in another way.</summary>
    public IEnumerable<string> Doubts()
    {
        // 1 and 1.0 are surely one lane, but 1.1 and 1.10, or 1 and 01, may be two sections.
        var merged = Spellings().FirstOrDefault(group =>
            NumberIn(group.First()) is not null && group.DistinctBy(WithoutZeroDecimals).Count() > 1);
        if (merged is not null)
        {
            yield return $"{Quoted(merged)} are the same number, and were fitted as one group. "
                + "To keep them apart, put a letter before each.";
        }

        var alike = byMeaning.Keys.OfType<string>()
            .GroupBy(name => name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(names => names.Count() > 1);
        if (alike is not null)
        {
            yield return $"{Quoted(alike)} differ only in letter case, and were fitted apart.";
        }
    }

    private static string Quoted(IEnumerable<string> names) =>
        Spelling.Join([.. names.Take(4).Select(name => $"'{name}'")], "and");

    /// <summary>A no-break space or a double one cannot be seen, so it makes no other group.</summary>
    private static string WithPlainSpaces(string name) =>
        string.Join(' ', name.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));

    private static string WithoutZeroDecimals(string name) =>
        name.TrimEnd('0') is [.. var whole, '.' or ','] ? whole : name;

    /// <summary>A decimal tells apart long ids that a double would not. Null for 1,234, which is unclear.</summary>
    private static decimal? NumberIn(string name)
    {
        string withPoint = Numeral.Of(name).Proves == ',' ? name.Replace(',', '.') : name;
        bool isNumber = decimal.TryParse(withPoint, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber ? number : null;
    }

    private IEnumerable<IGrouping<SampleBuilder, string>> Spellings() =>
        bySpelling.GroupBy(pair => pair.Value, pair => pair.Key);
}
