using FtlOrleans.Input;

namespace FtlOrleans.Fitting;

/// <summary>What the user asked of a file of measurements. Columns that are not named are recognised.</summary>
public sealed record MeasurementRequest(string? Headway = null, string? Speed = null, string? By = null)
{
    public bool NoSpeed { get; init; }

    public char? DecimalMark { get; init; }

    public bool Knows(string name) =>
        ColumnNames.IsSpacing(name) || ColumnNames.IsSpeed(name) || Names(Headway, name) || Names(Speed, name);

    private static bool Names(string? asked, string name) =>
        asked is not null && !Numeral.Of(name).IsNumber && ColumnNames.HaveSameKey(name, asked);
}
