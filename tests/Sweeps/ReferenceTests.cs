namespace FtlOrleans.Tests;

/// <summary>The real command against tables from independent code, which tests/Reference/README.md describes.</summary>
public class ReferenceTests
{
    [Fact]
    public async Task The_homogeneous_solver_agrees_with_textbook_Nanbu()
    {
        using var scratch = new Scratch();
        var cases = CsvTable.Reference("homogeneous.csv").GroupBy(row => $$"""
            rho: {{row["rho"]}}
            p: {{row["p"]}}
            mu: {{row["mu"]}}
            epsilon: {{row["epsilon"]}}
            headway: {min: 0, max: {{row["initial_headway_max"]}}}
            """).ToList();

        Assert.Equal([3, 3, 3, 3], cases.Select(rows => rows.Count()));
        foreach (var rows in cases)
        {
            string times = string.Join(", ", rows.Select(row => row["t"]));
            string spec = $"{rows.Key}\nsolver: homogeneous\nparticles: 50000\nreplicates: 12\ntimes: [{times}]";
            await scratch.Succeed("run", scratch.Write("spec.yaml", spec));

            var summary = CsvTable.Read(scratch["results/summary.csv"]);
            foreach (var expected in rows)
            {
                var actual = summary.Single(row => row["t"] == expected["t"]);
                Assert.All(["mean_headway", "mean_speed", "speed_variance"], column =>
                {
                    double error = double.Hypot(expected[$"{column}_se"], actual[$"{column}_se"]);
                    Assert.Equal(expected[column], actual[column], (4 * error) + (0.01 * expected[column]));
                });
            }
        }
    }

    [Fact]
    public async Task The_first_road_test_agrees_with_the_reference_profiles_and_moments()
    {
        using var scratch = new Scratch();
        var reference = CsvTable.Reference("road_summary.csv");
        string cases = string.Join(", ",
            reference.Select(row => $"{{p: {row["p"]}, mu: {row["mu"]}, epsilon: {row["epsilon"]}}}"));

        await scratch.Succeed("run", scratch.Write("spec.yaml", $"{Roads.FirstTest}cases: [{cases}]\nreplicates: 8"));

        var summary = CsvTable.Read(scratch["results/summary.csv"]);
        var profiles = CsvTable.Read(scratch["results/profiles.csv"]);
        foreach (var expected in reference)
        {
            bool Same(Row row) =>
                row["p"] == expected["p"] && row["mu"] == expected["mu"] && row["epsilon"] == expected["epsilon"];

            var actual = summary.Single(Same);
            var cells = CsvTable.Reference("road_profiles.csv").Where(Same)
                .Zip(profiles.Where(row => row["point"] == actual["point"])).ToList();
            double distance = cells.Sum(cell => Math.Abs(cell.First["density"] - cell.Second["density"]) * 0.16);
            double Off(string column) => (actual[column] / expected[column]) - 1;
            Cases.Report($"p {expected["p"]}, ε {expected["epsilon"]}: L1 {distance:F4}, "
                + $"speed {Off("mean_speed"):P2}, variance {Off("speed_variance"):P2}");
            Assert.Equal(50, cells.Count);
            Assert.All(cells, cell => Assert.Equal(cell.First["x"], cell.Second["x"], 1e-12));
            Assert.InRange(distance, 0, 0.03);
            Assert.Equal(expected["mean_speed"], actual["mean_speed"], 0.01 * expected["mean_speed"]);
            Assert.Equal(expected["speed_variance"], actual["speed_variance"], 0.05 * expected["speed_variance"]);
            Assert.Equal(1, actual["mass"], 1e-12);
        }
    }
}
