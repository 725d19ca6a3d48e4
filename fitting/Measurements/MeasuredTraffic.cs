namespace FtlOrleans.Fitting;

/// <summary>The usable rows of a file of measurements, with an account of the others.</summary>
public sealed record MeasuredTraffic(
    string Source, Column Headway, Column? Speed, string? GroupColumn, TrafficSample All)
{
    public string HeadwayColumn => Headway.Name;

    public string? SpeedColumn => Speed?.Name;

    /// <summary>The rows by their value in <see cref="GroupColumn"/>: numbers ascending, then names.</summary>
    public IReadOnlyList<(string Name, TrafficSample Sample)> Groups { get; init; } = [];

    public IReadOnlyList<LeftOut> LeftOut { get; init; } = [];

    /// <summary>What the user should know about how the file was read.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What may have been misread, each with its way out.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>The doubts, and the rows that were left out for an unusual reason or in unusual numbers.</summary>
    public IEnumerable<string> Warnings => LeftOut
        .Where(reason => !reason.IsRoutine || reason.Rows >= All.Rows)
        .Select(reason => $"rows left out: {reason}.")
        .Concat(Doubts);

    /// <summary>Which columns were taken for what, with their units.</summary>
    public string Reading =>
        $"The spacing is {Headway}." + (Speed is null ? "" : $" The follower's speed is {Speed}.");

    public long RowsLeftOut => LeftOut.Sum(reason => reason.Rows);

    public string Account =>
        LeftOut.Count == 0 ? "No row was left out." : $"Rows left out: {string.Join("; ", LeftOut)}.";
}
