namespace FtlOrleans.Specs;

/// <summary>A part of a spec as it was typed, before it has a meaning.</summary>
internal abstract record Node(Place Place)
{
    /// <summary>How an error refers to it.</summary>
    public string Shown => this switch
    {
        ScalarNode { IsEmpty: true } => "nothing",
        ScalarNode scalar => $"'{Problems.Excerpt(scalar.Text)}'",
        ListNode => "a list",
        _ => "a map",
    };

    /// <summary>A list's items, or anything else as the only item.</summary>
    public IReadOnlyList<Node> AsItems() => this is ListNode list ? list.Items : [this];
}

/// <summary>
/// A single value, kept as text. Its key alone decides whether it is a number, so YAML's guesses at types play no part.
/// </summary>
internal sealed record ScalarNode(Place Place, string Text, bool Quoted = false) : Node(Place)
{
    /// <summary>The digits that stand before it with only a comma between, as the 0 does in <c>[0,5]</c>.</summary>
    public string? DigitsBeforeComma { get; init; }

    /// <summary>The YAML that it was read from, if any. <see cref="ScalarSource"/> finds its columns there.</summary>
    public Document? Document { get; init; }

    /// <summary>Where in that document it starts.</summary>
    public int Start { get; init; }

    public bool IsEmpty => string.IsNullOrWhiteSpace(Text) || (!Quoted && Text is "~" or "null" or "Null" or "NULL");
}

/// <summary>A list, such as <c>[0, 0.5]</c>.</summary>
internal sealed record ListNode(Place Place, IReadOnlyList<Node> Items) : Node(Place);

/// <summary>Keys with their values, in the order typed and repeats included, such as <c>{from: 0, to: 1}</c>.</summary>
internal sealed record MapNode(Place Place, IReadOnlyList<MapEntry> Entries) : Node(Place);

/// <summary>One key of a map, with its value.</summary>
internal readonly record struct MapEntry(ScalarNode Key, Node Value);
