namespace FtlOrleans.Fitting;

/// <summary>
/// Rows that were left out for one reason. <c>Unreadable</c> marks those that may hold a measurement in a form we do
/// not know.
/// </summary>
public sealed record LeftOut(string Reason, long FirstLine, bool Unreadable)
{
    public long Rows { get; set; }

    /// <summary>Whether files mark such rows on purpose, as they do a standing vehicle or an empty cell.</summary>
    public bool IsRoutine { get; init; }

    public override string ToString() => $"{Rows:N0} {Reason}" + (IsRoutine ? "" : $" (first on line {FirstLine})");
}
