namespace FtlOrleans.Specs;

/// <summary>The most that a spec may ask for. docs/spec.md states these, and a test keeps it true.</summary>
/// <remarks>
/// A stored spec is read again whenever its sweep is opened. So a limit that the readers of text apply, like the range
/// of a parameter, may only rise. A tighter one belongs in <see cref="GridCheck"/> or <see cref="PointCheck"/>, which
/// refuse only submissions: see <see cref="Spec.ParseStored"/>.
/// </remarks>
public static class Limits
{
    /// <summary>The size of a spec, of its file of cases, and of its resolved form with the cases inlined.</summary>
    public const int SpecBytes = 16 << 20;

    /// <summary>The levels of lists and maps within each other.</summary>
    public const int Depth = 16;

    /// <summary>The keys and values that all of a spec's aliases may repeat.</summary>
    public const int AliasedNodes = 1_000_000;

    /// <summary>The values written out in a spec, and in its resolved form.</summary>
    public const int TypedValues = 1_500_000;

    /// <summary>The values in all of a spec's lists and ranges together.</summary>
    public const int Values = 4_000_000;

    public const int Points = 2_000_000;
    public const int Runs = 20_000_000;
    public const int Replicates = 1_000_000;
    public const int Samples = 1_000_000;
    public const int Cases = 100_000;
    public const int CellsWithParticles = 10_000;
    public const int Times = 10_000;

    /// <summary>A point's cells multiplied by its times, which sets the size of a run's profiles.</summary>
    public const int CellsByTimes = 1_000_000;

    /// <summary>The blocks of road under <c>initial</c>.</summary>
    public const int Blocks = 10_000;

    /// <summary>The estimated time of one run on one core.</summary>
    public const int RunDays = 30;

    /// <summary>The names that the cases' labels have between them.</summary>
    public const int Labels = 50;

    public const int LabelNameLength = 100;
    public const int LabelLength = 1_000;

    /// <summary>The characters of one expression, comments included.</summary>
    public const int ExpressionLength = 10_000;

    /// <summary>The levels of brackets within each other in an expression. It bounds the parser's stack.</summary>
    public const int ExpressionDepth = 64;

    public const int Lets = 100;
    public const int OwnParameters = 64;

    /// <summary>The characters in the name of a let or of a spec's own parameter.</summary>
    public const int OwnNameLength = 40;

    public const int NameLength = 200;
    public const double LargestHeadway = 1e13;
}
