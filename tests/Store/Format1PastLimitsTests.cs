using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Tests;

/// <summary>Sweeps that commit f1dca62 accepted, and that pass today's limits. Format1PastLimits has them.</summary>
public class Format1PastLimitsTests
{
    private const string TooMany = "past the limit of 50,000,000";

    private static readonly string Fixture = Path.Combine(Scratch.Repository, "tests", "Store", "Format1PastLimits");

    [Theory]
    [InlineData("too-many", TooMany)]
    [InlineData("too-long", "past the limit of 30 days")]
    public void A_spec_that_is_refused_as_a_submission_is_read_from_the_store(string name, string limit)
    {
        using var scratch = new Scratch();
        string stored = CopyStore(scratch).Query<byte[]>("SELECT value FROM records WHERE key LIKE 'spec/%'")
            .Select(bytes => StateSerializer.Unpack<SpecRecord>(bytes).Json)
            .Single(json => json.Contains(name));

        Assert.Contains(limit, Assert.Throws<BadInputException>(() => SweepSpec.Parse(stored)).Message);
        Assert.Equal(stored, Spec.ParseStored(stored).ToJson());
    }

    [Fact]
    public async Task A_silo_fails_the_run_past_the_limit_and_both_sweeps_list_show_export_and_delete()
    {
        await using var site = new Site();
        var scratch = site.Scratch;
        var file = CopyStore(scratch);
        await site.InitializeAsync();
        var ids = (await site.Client.ListAsync(Wait.Token)).ToDictionary(sweep => sweep.Name, sweep => sweep.Id);

        var ended = await site.Client.WaitAsync(ids["too-many"], null, Wait.Token);

        Assert.Equal(SweepState.Failed, ended.State);
        Assert.Contains(TooMany, Assert.Single(ended.Failures).Cause);
        using var again = new StringContent(File.ReadAllText(Path.Combine(Fixture, "too-many.yaml")));
        again.Headers.ContentType = new("application/yaml");
        Assert.Contains(TooMany, await Site.Problem(400, site.Http.PostAsync("/api/sweeps", again, Wait.Token)));

        foreach (var (name, largeRun) in new[] { ("too-many", "failed"), ("too-long", "pending") })
        {
            Assert.Contains(name, await site.Http.Text($"/sweeps/{ids[name]}"));
            await scratch.Ftl("results", ids[name], "--out", name);
            var summary = CsvTable.Read(scratch[$"{name}/summary.csv"]);
            Assert.Equal(["done", largeRun], summary.Select(row => row.Text["status"]));
            await scratch.Succeed("delete", ids[name]);
        }

        Assert.Equal(["catalog/sweeps"], file.Query<string>("SELECT key FROM records"));
    }

    [Fact]
    public async Task The_catalog_itself_refuses_a_submission_past_the_limit()
    {
        using var scratch = new Scratch();
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"]);
        var waived = Spec.ParseStored(File.ReadAllText(Path.Combine(Fixture, "too-many.yaml")));

        var refusal = await Assert.ThrowsAsync<BadInputException>(
            () => silo.Client.Sweeps.SubmitAsync(waived, Wait.Token));

        Assert.Contains(TooMany, refusal.Message);
        Assert.Empty(await silo.Client.Sweeps.ListAsync(Wait.Token));
    }

    private static StoreFile CopyStore(Scratch scratch)
    {
        var file = new StoreFile(Directory.CreateDirectory(scratch[".ftl"]).FullName);
        File.Copy(Path.Combine(Fixture, "store.db"), file.Path);
        return file;
    }
}
