namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// An input that a spec can sweep. Reading, the grid, run keys and the tables' columns all follow from these rows,
/// which stand in Parameter.Table.cs. A word is held as its index, so that every value is a number.
/// </summary>
public sealed partial class Parameter
{
    /// <summary>Its key in a spec, and its column in the summary.</summary>
    public required string Name { get; init; }

    /// <summary>One phrase, as the manual's table of keys gives it.</summary>
    public required string Meaning { get; init; }

    /// <summary>
    /// Marks its value in a run's key. It is stored, so it never changes and is never used again.
    /// Null only for what reaches the key in another way.
    /// </summary>
    public required ulong? KeyTag { get; init; }

    /// <summary>Its place in a list of parameters, and in the values of a <see cref="Scenario"/>.</summary>
    public int Index { get; private set; }

    /// <summary>Other spellings that a spec may use, in lower case.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>Words that are refused, with this parameter's name as the suggestion.</summary>
    public IReadOnlyList<string> Synonyms { get; init; } = [];

    /// <summary>The numbers that it takes, or null if it takes <see cref="Words"/>.</summary>
    public ValueRange? Range { get; init; }

    /// <summary>The words that it takes, or null for numbers. Keys hold their indices: add at the end.</summary>
    public IReadOnlyList<string>? Words { get; init; }

    /// <summary>Its value where a spec gives none. Null if there is none, or it is <see cref="FromEpsilon"/>.</summary>
    public double? Default { get; init; }

    /// <summary>Its value under the quasi-invariant scaling, for a spec that gives only ε.</summary>
    public Func<double, double>? FromEpsilon { get; init; }

    /// <summary>
    /// True for the parameters of the first release alone. Any other is left out of run keys, resolved specs and
    /// columns while it has its default, so that adding one changes nothing for the specs that do not use it.
    /// </summary>
    public bool IsAlwaysWritten { get; init; }

    /// <summary>Whether a spec made it, under <c>parameters</c>.</summary>
    public bool IsOwn => Index >= All.Count;

    /// <summary>A spec's own parameter, at a position from 0 among them. They follow the built-in ones.</summary>
    public static Parameter Own(string name, int position) => new()
    {
        Name = name,
        Meaning = "a parameter of this spec",
        Range = new(-ValueRange.Largest, ValueRange.Largest),
        KeyTag = null, // Its value stands in the formulas that name it.
        Index = All.Count + position,
    };

    public override string ToString() => Name;
}
