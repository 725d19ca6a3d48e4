using MathNet.Numerics.Statistics;

namespace FtlOrleans.Bench;

/// <summary>One quantity, measured once in each round.</summary>
internal sealed record Figure(string Name, double[] Rounds)
{
    public double Median => Rounds.Median();

    /// <summary>
    /// Measures the sides by turns, so that a change in the machine's speed falls on all of them, and prints each.
    /// </summary>
    public static async Task<Figure[]> AlternateAsync(
        string unit, params (string Name, Func<Task<double>> Measure)[] sides)
    {
        Figure[] figures = [.. sides.Select(side => new Figure(side.Name, new double[Workbench.Rounds]))];
        for (int round = 0; round < Workbench.Rounds; round++)
        {
            for (int side = 0; side < sides.Length; side++)
            {
                figures[side].Rounds[round] = await sides[side].Measure();
            }
        }

        foreach (var figure in figures)
        {
            figure.Print(unit);
        }

        return figures;
    }

    public static string Format(double value) => value >= 1000 ? $"{value:N0}" : $"{value:G3}";

    /// <summary>The ratio to another figure, round by round.</summary>
    public Figure Over(Figure other) =>
        new($"{Name} / {other.Name}", [.. Rounds.Zip(other.Rounds, (x, y) => x / y)]);

    public void AtMost(double target) => Print($"target at most {Format(target)}: {Verdict(Median <= target)}");

    public void AtLeast(double target) => Print($"target at least {Format(target)}: {Verdict(Median >= target)}");

    public void Print(string note)
    {
        string range = $"({Format(Rounds.Min())} to {Format(Rounds.Max())})";
        Console.WriteLine($"  {Name,-52} {Format(Median),8}  {range,-20} {note}");
    }

    private static string Verdict(bool met) => met ? "met" : "MISSED";
}
