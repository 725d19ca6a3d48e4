namespace FtlOrleans.Specs;

/// <summary>Where something was typed: a file and its line, or with line 0 a whole file or a <c>--set</c>.</summary>
public readonly record struct Place(string Source, int Line = 0)
{
    public override string ToString() => Line > 0 ? $"{Source}:{Line}" : Source;
}

/// <summary>A part of a spec as it was typed, before it has a meaning.</summary>
public abstract record Node(Place Place)
{
    /// <summary>How an error refers to it.</summary>
    public string Shown => this switch
    {
        ScalarNode { IsEmpty: true } => "nothing",
        ScalarNode scalar => $"'{Problems.Excerpt(scalar.Text)}'",
        ListNode => "a list",
        _ => "a map",
    };
}

/// <summary>Text. Only the key that it belongs to decides whether it is a number, so YAML's guesses at types play no part.</summary>
public sealed record ScalarNode(Place Place, string Text, bool Quoted = false) : Node(Place)
{
    /// <summary>The digits that stand before it with only a comma between, as the 0 does in <c>[0,5]</c>.</summary>
    public string? BeforeComma { get; init; }

    public bool IsEmpty => string.IsNullOrWhiteSpace(Text) || (!Quoted && Text is "~" or "null" or "Null" or "NULL");
}

internal sealed record ListNode(Place Place, IReadOnlyList<Node> Items) : Node(Place);

internal sealed record MapNode(Place Place, IReadOnlyList<Entry> Entries) : Node(Place);

public readonly record struct Entry(ScalarNode Key, Node Value);
