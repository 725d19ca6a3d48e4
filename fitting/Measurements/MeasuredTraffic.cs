namespace FtlOrleans.Fitting;

/// <summary>The usable rows of a file of measurements, with an account of the others.</summary>
public sealed record MeasuredTraffic(
    string Source, string HeadwayColumn, string? SpeedColumn, string? GroupColumn, TrafficSample All)
{
    /// <summary>The rows by their value in <see cref="GroupColumn"/>: numbers ascending, then names.</summary>
    public IReadOnlyList<(string Name, TrafficSample Sample)> Groups { get; init; } = [];

    public IReadOnlyList<LeftOut> LeftOut { get; init; } = [];

    /// <summary>What the user should know about how the file was read.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public long RowsLeftOut => LeftOut.Sum(reason => reason.Rows);

    public string Account =>
        LeftOut.Count == 0 ? "No row was left out." : $"Rows left out: {string.Join("; ", LeftOut)}.";
}
