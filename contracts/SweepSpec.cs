using FtlOrleans.Specs;

namespace FtlOrleans.Contracts;

/// <summary>
/// A sweep as a user described it, checked and resolved. It never changes, and is safe to share between threads.
/// </summary>
public sealed class SweepSpec
{
    private readonly Spec spec;

    private SweepSpec(Spec spec) => this.spec = spec;

    /// <summary>The name shown in lists, pages and reports.</summary>
    public string Name => spec.Name;

    /// <summary>The number of distinct points in the grid.</summary>
    public int Points => spec.Points;

    /// <summary>The number of runs. With a precision in place of a count, the least it may take.</summary>
    public long Runs => spec.Runs;

    /// <summary>What is allowed but probably not meant, each with its place.</summary>
    public IReadOnlyList<string> Warnings => spec.Warnings;

    /// <summary>Reads a spec from YAML or JSON text. It never opens a file, so its cases must be a list.</summary>
    /// <param name="text">The spec.</param>
    /// <param name="source">What errors call it.</param>
    /// <exception cref="BadInputException">With every problem found.</exception>
    public static SweepSpec Parse(string text, string source = "spec") => new(Spec.Parse(text, source));

    /// <summary>Reads a spec from a file in any encoding. A file of cases is looked for beside it.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="BadInputException">With every problem found.</exception>
    public static SweepSpec Load(string path) => new(Spec.Load(path));

    /// <summary>The resolved spec: the same text for every spelling, with defaults and cases written in.</summary>
    public string ToJson() => spec.ToJson();
}
