namespace FtlOrleans.Specs;

/// <summary>Where something was typed: a file and its line, or with line 0 a whole file or a <c>--set</c>.</summary>
public readonly record struct Place(string Source, int Line = 0)
{
    public bool HasLine => Line > 0;

    public override string ToString() => HasLine ? $"{Source}:{Line}" : Source;
}
