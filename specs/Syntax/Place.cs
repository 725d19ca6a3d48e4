namespace FtlOrleans.Specs;

/// <summary>
/// Where something was typed: a file and its line, or with line 0 a whole file or a <c>--set</c>. Within an expression
/// it has a column too, which in a <c>--set</c> counts from the start of the value.
/// </summary>
public readonly record struct Place(string Source, int Line = 0, int Column = 0)
{
    public bool HasLine => Line > 0;

    public override string ToString() => (HasLine, Column) switch
    {
        (true, > 0) => $"{Source}:{Line}:{Column}",
        (true, _) => $"{Source}:{Line}",
        (false, > 0) => $"{Source}, column {Column}",
        _ => Source,
    };
}
