namespace FtlOrleans.Fitting;

/// <summary>
/// Rows that were left out for one reason. <c>Unreadable</c> marks those that may hold a measurement in a form we do
/// not know.
/// </summary>
public sealed record LeftOut(string Reason, long FirstLine, bool Unreadable)
{
    public long Rows { get; set; }

    public override string ToString() => $"{Rows:N0} {Reason}" + (Unreadable ? $" (first on line {FirstLine})" : "");
}
