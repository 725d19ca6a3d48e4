namespace FtlOrleans.Tests;

internal static class Roads
{
    /// <summary>The initial state of the paper's first test, as the start of a spec.</summary>
    public const string FirstTest = """
        initial:
          - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
          - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}

        """;

    /// <summary>
    /// Two quick runs, and two that would take hours on one worker each.
    /// A third worker is sure to finish the quick ones.
    /// </summary>
    public const string Endless = FirstTest
        + "name: endless\ncases: [{particles: 100}, {particles: 20000, epsilon: 1e-9}]\ncells: 1\nreplicates: 2\n";
}
