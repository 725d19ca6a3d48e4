using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>The manual's tables against those in the code. A failure prints the row that the page lacks.</summary>
public class ManualTests
{
    [Fact]
    public void The_table_of_keys_gives_each_parameter_with_its_default_range_and_meaning()
    {
        string[] axes = [.. Page("spec.md").Where(line => line.StartsWith("| `") && line.Contains("`* |"))];

        AssertRows([.. Parameter.All.Select(RowOf)], axes);
    }

    [Fact]
    public void The_table_of_statistics_gives_each_one_with_its_meaning()
    {
        string[] rows = [.. Page("results.md")
            .SkipWhile(line => line != "| Statistic | Definition |").Skip(2).TakeWhile(line => line.StartsWith('|'))];

        AssertRows([.. Statistic.All.Select(statistic => $"| `{statistic.Name}` | {statistic.Meaning} |")], rows);
    }

    [Fact]
    public void No_two_parameters_share_a_tag_in_the_run_key_and_only_the_solver_and_epsilon_have_none()
    {
        Assert.Equal([Parameter.Solver, Parameter.Epsilon], Parameter.All.Where(row => row.KeyTag is null));

        // The times have tag 0.
        Assert.Distinct(Parameter.All.Select(row => row.KeyTag).OfType<ulong>().Prepend(0UL));
    }

    private static void AssertRows(string[] expected, string[] found) =>
        Assert.True(expected.SequenceEqual(found), $"The rows should be:\n{string.Join('\n', expected)}");

    private static string[] Page(string name) => File.ReadAllLines(Path.Combine(Scratch.Repository, "docs", name));

    private static string RowOf(Parameter row)
    {
        string usual = row switch
        {
            { Words: not null } => $"`{row.Words[(int)row.Default]}`",
            { Default: not null } => $"{row.Default}",
            { FromEpsilon: not null } => "from ε",
            _ => "none",
        };
        string takes = row.Range switch
        {
            null => string.Join(", ", row.Words.Select(word => $"`{word}`")),
            { IsWhole: true } => $"{row.Range.Min:N0} to {row.Range.Max:N0}",
            _ => $"{(row.Range.OrZero ? "0, or " : "")}{Number(row.Range.Min)} to {Number(row.Range.Max)}",
        };
        return $"| `{row.Name}`* | {usual} | {takes} | {row.Meaning} |";
    }

    private static string Number(double value) => value is 0 or (>= 0.001 and <= 1000) ? $"{value}" : $"{value:0e0}";
}
