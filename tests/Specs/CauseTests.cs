namespace FtlOrleans.Tests;

/// <summary>Slips whose plainest error would miss their cause.</summary>
public sealed class CauseTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("rho: 30 veh/km", "share of the jam density")]
    [InlineData("rho: 45vpm", "share of the jam density")]
    [InlineData("times: 10 s\nrho: 0.3", "Give a plain number")]
    [InlineData("road: {to: 2km}\nrho: 0.3", "Give a plain number")]
    public void A_number_with_a_unit_is_told_that_the_model_has_none(string spec, string advice) =>
        Specs.Refused(spec, 1, "dimensionless", advice);

    [Fact]
    public void A_spec_may_keep_the_fence_that_it_was_copied_with() =>
        Assert.Equal(Spec.Parse("rho: 0.3").ToJson(), Spec.Parse("```yaml\nrho: 0.3\n```").ToJson());

    [Fact]
    public void A_manifest_of_other_numerics_is_read_with_a_warning()
    {
        var spec = Spec.Parse("""{"id": "abc", "numerics_version": 0, "spec": {"name": "old", "rho": 0.3}}""");

        Assert.Equal("old", spec.Name);
        Assert.Contains("numerics version 0", Assert.Single(spec.Warnings));
    }

    [Theory]
    [InlineData("plan s.yaml --set mu=[0.1, 1]", "Put it in quotes: --set \"mu=[0.1, 1]\"")]
    [InlineData("plan --set p={from: 0, to: 1} s.yaml", "Put it in quotes: --set \"p={from: 0, to: 1}\"")]
    [InlineData("plan s.yaml --set p=0 mu=1", "Give each its own: --set p=0 --set mu=1")]
    public async Task A_setting_that_the_shell_split_is_put_together_again(string command, string advice)
    {
        var outcome = await scratch.Ftl(command.Split(' '));

        Assert.Equal(2, outcome.Code);
        Assert.EndsWith(advice, outcome.Error.TrimEnd());
    }

    [Fact]
    public async Task Help_is_a_command_too() =>
        Assert.Equal((await scratch.Succeed("run", "--help")).Output, (await scratch.Succeed("help", "run")).Output);
}
