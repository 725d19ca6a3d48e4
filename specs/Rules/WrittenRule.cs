using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>A spec's own rule, with its expressions as people read them: evenly spaced, and with their lets.</summary>
/// <param name="Rule">What it means.</param>
/// <param name="Lets">Each let's name and expression, in order.</param>
/// <param name="Next">The expression of the new state.</param>
/// <param name="Speed">The expression of a headway's speed, or null for the default.</param>
public sealed record WrittenRule(
    Rule Rule, IReadOnlyList<KeyValuePair<string, string>> Lets, string Next, string? Speed)
{
    /// <summary>The value of <c>state</c>.</summary>
    public string State => Vocabulary.States.Names[(int)Rule.State];

    /// <summary>The value of <c>outside</c>.</summary>
    public string Outside => Vocabulary.Outsides.Names[(int)Rule.Outside];
}
