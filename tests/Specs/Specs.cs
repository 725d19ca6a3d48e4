using CsCheck;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

/// <summary>Shorthand for the tests of the spec reader.</summary>
internal static class Specs
{
    /// <summary>Reads the lines as sweep.yaml, with a density added at the end.</summary>
    public static Spec With(string lines) => Spec.Parse($"{lines}\nrho: 0.3", "sweep.yaml");

    public static IReadOnlyList<string> Errors(string text) =>
        Assert.Throws<BadInputException>(() => Spec.Parse(text, "sweep.yaml")).Problems;

    /// <summary>Asserts that the text has just one error, on that line, and that it says all these things.</summary>
    public static void Refused(string text, int line, params string[] phrases)
    {
        string error = Assert.Single(Errors(text));
        Assert.StartsWith(line > 0 ? $"sweep.yaml:{line}: " : "sweep.yaml: ", error);
        Assert.All(phrases, phrase => Assert.Contains(phrase, error));
    }

    public static Point[] AllPoints(this Spec spec) => [.. Enumerable.Range(0, spec.Points).Select(spec.PointAt)];

    public static double[] Column(this Spec spec, Parameter axis) =>
        [.. spec.AllPoints().Select(point => point[axis].Number ?? double.NaN)];

    public static PointKey[] Keys(this Spec spec) =>
        [.. spec.AllPoints().Select(point => PointKey.Of(point.Scenario, 1))];

    /// <summary>The same values on every run. CsCheck's own seed fixes only the first of a sample.</summary>
    public static IEnumerable<T> Draw<T>(Gen<T> generator, int count)
    {
        var random = new PCG(stream: 1, seed: 2020);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out var _));
    }
}
