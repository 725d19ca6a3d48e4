using FtlOrleans.Input;

namespace FtlOrleans.Fitting;

/// <summary>What the user asked of a file of measurements. Columns that are not named are recognised.</summary>
public sealed record MeasurementRequest(string? Headway = null, string? Speed = null, string? By = null)
{
    public bool NoSpeed { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>The sheet of a workbook, by its name or its number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>The values that stand for no measurement, in the spacing or the speed.</summary>
    public IReadOnlyList<double> Missing { get; init; } = [];

    public bool Knows(string name) =>
        ColumnNames.IsSpacing(name) || ColumnNames.IsSpeed(name) || Names(Headway, name) || Names(Speed, name);

    internal TableRequest ToTableRequest() =>
        new(Knows) { Sheet = Sheet, SheetSyntax = "--sheet NAME", MayRead = MayRead };

    private static bool Names(string? asked, string name) =>
        asked is not null && !Numeral.Of(name).IsNumber && ColumnNames.HaveSameKey(name, asked);

    /// <summary>Whether <see cref="ColumnChoice"/> could pick a column. The first is read in any case.</summary>
    private bool MayRead(string name, int index)
    {
        bool IsAsked(string? asked) =>
            asked is not null
            && (ColumnNames.Key(asked) == ColumnNames.Key(name) || Numeral.Read(asked.Trim(), '.') == index + 1);

        return index == 0
            || Knows(name)
            || ColumnNames.IsEgoSpeed(name)
            || ColumnNames.IsPlatoonSpeed(name)
            || ColumnNames.IsLeader(name)
            || new[] { Headway, Speed, By }.Any(IsAsked);
    }
}
