namespace FtlOrleans.Reports;

/// <summary>Plots that stand together in the report, under one heading and one note.</summary>
/// <param name="Heading">What they have in common.</param>
/// <param name="Note">What is held fixed, and how to read them.</param>
/// <param name="Weight">Their claim to a place before the fold.</param>
/// <param name="Plots">A group with none is left out.</param>
internal sealed record FigureGroup(string Heading, string Note, FigureWeight Weight, IReadOnlyList<Plot> Plots)
{
    /// <summary>What the names of its files have before the plots' titles.</summary>
    public string NamePrefix { get; init; } = "";

    /// <summary>What they have after them.</summary>
    public string NameSuffix { get; init; } = "";

    /// <summary>Numbers to show under the plots, heads first.</summary>
    public IReadOnlyList<string[]> Table { get; init; } = [];
}

/// <summary>How much a <see cref="FigureGroup"/> has to say, the most first.</summary>
internal enum FigureWeight
{
    /// <summary>It answers the sweep's question.</summary>
    Main,

    /// <summary>It is shown if there is room.</summary>
    Supporting,

    /// <summary>It is always folded away.</summary>
    Detail,
}
