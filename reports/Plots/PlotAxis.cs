namespace FtlOrleans.Reports;

/// <summary>An axis of a plot. Without <see cref="Min"/> and <see cref="Max"/> it covers the data.</summary>
public sealed record PlotAxis(string Label)
{
    /// <summary>A logarithmic axis leaves out values that are not above 0.</summary>
    public bool Log { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Names for the positions 0, 1, 2 and so on, which make the axis categorical.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public static implicit operator PlotAxis(string label) => new(label);

    internal PlotAxis Typeset() =>
        this with { Label = Notation.Typeset(Label), Categories = Categories?.Select(Notation.Typeset).ToList() };
}
