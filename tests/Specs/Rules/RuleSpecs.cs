using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>Shorthand for the tests of specs with expressions.</summary>
internal static class RuleSpecs
{
    /// <summary>A spec whose rule has this <c>next</c>, on line 2, with more lines after it.</summary>
    public static Spec WithNext(string next, string lines = "") => Specs.With($"rule:\n  next: {next}\n{lines}");

    /// <summary>The value of a rule's <c>next</c> at the first point, with s = 3, s_lead = 5 and rho = 0.25.</summary>
    public static double Next(this Spec spec)
    {
        var scenario = spec.PointAt(0).Scenario;
        return scenario.Rule.Next.Evaluate(new Variables(State: 3, Leader: 5, Density: 0.25), scenario.Values);
    }

    public static Parameter Axis(this Spec spec, string name) => spec.WrittenAxes.Single(axis => axis.Name == name);

    /// <summary>Asserts that the lines, with a density added, have just one error, there, which says so.</summary>
    public static void Refused(string lines, string place, params string[] phrases)
    {
        string error = Assert.Single(Specs.Errors($"{lines}\nrho: 0.3"));
        Assert.StartsWith($"sweep.yaml:{place}: ", error);
        Assert.All(phrases, phrase => Assert.Contains(phrase, error));
    }

    public static void AssertReadsBack(Spec spec)
    {
        var again = Spec.Parse(spec.ToJson());
        Assert.Equal(spec.ToJson(), again.ToJson());
        Assert.Equal(spec.Keys(), again.Keys());
    }
}
