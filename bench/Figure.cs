namespace FtlOrleans.Bench;

/// <summary>One quantity, measured once in each round.</summary>
internal sealed record Figure(string Name, double[] Rounds)
{
    public double Median => Rounds.Order().Skip((Rounds.Length - 1) / 2).Take(2 - (Rounds.Length % 2)).Average();

    /// <summary>Measures the sides by turns, so that a change in the machine's speed falls on all of them, and prints each.</summary>
    public static async Task<Figure[]> AlternateAsync(string unit, params (string Name, Func<Task<double>> Measure)[] sides)
    {
        Figure[] figures = [.. sides.Select(side => new Figure(side.Name, new double[Workbench.Rounds]))];
        for (int round = 0; round < Workbench.Rounds; round++)
        {
            for (int side = 0; side < sides.Length; side++)
            {
                figures[side].Rounds[round] = await sides[side].Measure();
            }
        }

        Array.ForEach(figures, figure => figure.Print(unit));
        return figures;
    }

    public static string Short(double value) => value >= 1000 ? $"{value:N0}" : $"{value:G3}";

    public Figure Over(Figure other) => new($"{Name} / {other.Name}", [.. Rounds.Zip(other.Rounds, (x, y) => x / y)]);

    public void AtMost(double target) => Print($"target at most {Short(target)}: {Verdict(Median <= target)}");

    public void AtLeast(double target) => Print($"target at least {Short(target)}: {Verdict(Median >= target)}");

    public void Print(string note) =>
        Console.WriteLine($"  {Name,-52} {Short(Median),8}  {$"({Short(Rounds.Min())} to {Short(Rounds.Max())})",-20} {note}");

    private static string Verdict(bool met) => met ? "met" : "MISSED";
}
