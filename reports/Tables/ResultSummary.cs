namespace FtlOrleans.Reports;

/// <summary>What a command prints once the files are written.</summary>
/// <param name="Warnings">One for each doubt about what is shown or asked for, without the spec's own.</param>
/// <param name="Headline">A short table at the last time. Its first row holds the heads.</param>
/// <param name="Caption">What the headline shows: its time, its errors and how many points it leaves out.</param>
/// <param name="Findings">The sentences that open the report.</param>
public sealed record ResultSummary(
    IReadOnlyList<string> Warnings, IReadOnlyList<string[]> Headline, string Caption, IReadOnlyList<string> Findings)
{
    /// <summary>For a spec with distributions, the findings that the terminal shows too.</summary>
    public IReadOnlyList<string> Answers { get; init; } = [];

    /// <summary>On a road, the lines that say whether the mesh's error is included, and how to cut the error.</summary>
    public IReadOnlyList<string> OnErrors { get; init; } = [];

    /// <summary>The doubts about other columns of the tables. Only the manifest holds them.</summary>
    public IReadOnlyList<string> MinorWarnings { get; init; } = [];
}
