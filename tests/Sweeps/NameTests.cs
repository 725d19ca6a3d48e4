using FtlOrleans.Contracts;
using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

/// <summary>A name stands for an id wherever it could mean no other sweep.</summary>
public class NameTests
{
    private const string Tiny = "solver: equilibrium\nrho: 0.3\np: 0.5\n";

    private static readonly SweepLabel[] Stored =
    [
        new("111111111111", "c", default),
        new("c22222222222", "e", default),
        new("333333333333", "twin", default),
        new("344444444444", "twin", default),
        new("555555555555", "111111111111", default),
        new("666666666666", "Ring", default),
        new("777777777777", "ring", default),
        new("d88888888888", "d", default),
    ];

    [Theory]
    [InlineData("e", "c22222222222")]
    [InlineData("E", "c22222222222")]
    [InlineData("c2", "c22222222222")]
    [InlineData("C22222222222", "c22222222222")]
    [InlineData("111111111111", "111111111111")]
    [InlineData("Ring", "666666666666")]
    [InlineData("d", "d88888888888")]
    public void What_could_mean_only_one_sweep_means_it(string typed, string id) =>
        Assert.Equal(id, SweepLookup.Find(typed, Stored));

    [Theory]
    [InlineData("c", "111111111111 (named 'c'), c22222222222 (named 'e')")]
    [InlineData("C", "111111111111 (named 'c'), c22222222222 (named 'e')")]
    [InlineData("twin", "333333333333 (named 'twin'), 344444444444 (named 'twin')")]
    [InlineData("3", "333333333333 (named 'twin'), 344444444444 (named 'twin')")]
    [InlineData("RING", "666666666666 (named 'Ring'), 777777777777 (named 'ring')")]
    [InlineData("twi", "No sweep")]
    [InlineData("", "No sweep")]
    public void What_could_mean_two_sweeps_is_refused_and_shows_both(string typed, string shown) =>
        Assert.Contains(shown, Assert.Throws<BadInputException>(() => SweepLookup.Find(typed, Stored)).Message);

    [Theory]
    [InlineData(Way.Folder)]
    [InlineData(Way.Redis)]
    [InlineData(Way.Http)]
    public async Task Deleting_by_name_never_takes_another_sweep(Way way)
    {
        await using var store = await TestStore.StartAsync(way);
        var sweeps = (await store.ConnectAsync()).Sweeps;
        string other = await store.FinishAsync(Tiny + "name: the other");
        string named = await store.FinishAsync(Tiny + $"name: '{other[..1]}'");

        var refusal = await Assert.ThrowsAsync<BadInputException>(() => sweeps.DeleteAsync(other[..1], Wait.Token));

        Assert.Contains(named, refusal.Message);
        Assert.Contains(other, refusal.Message);
        Assert.Equal(2, (await sweeps.ListAsync(Wait.Token)).Length);
        await sweeps.DeleteAsync("the other", Wait.Token);
        Assert.Equal(named, (await sweeps.StatusAsync(other[..1], Wait.Token)).Id);
    }

    [Fact]
    public async Task Any_name_works_in_the_library_the_api_and_the_pages()
    {
        string[] names = ["plain", "two words", "a/b", "a%2Fb", "plain/cancel", "μ=½?x#y", "..", new('x', 200)];
        await using var store = await TestStore.StartAsync(Way.Http);
        using var client = new SweepClient(new(store.Silo.Url));
        using var http = Site.HttpFor(store.Silo.Url);
        List<string> ids = [];
        foreach (string name in names)
        {
            ids.Add(await store.FinishAsync(Tiny + $"name: '{name}'"));
        }

        // In a URL, two dots mean the folder above however they are written.
        foreach (var (name, id) in names.Zip(ids).Where(sweep => sweep.First != ".."))
        {
            Assert.Contains(id, await http.Text($"/api/sweeps/{Uri.EscapeDataString(name)}"));
            Assert.Contains(id, await http.Text($"/sweeps/{Uri.EscapeDataString(name)}"));
        }

        foreach (var (name, id) in names.Zip(ids))
        {
            Assert.Equal(id, (await client.WaitAsync(name, null, Wait.Token)).Id);
            Assert.Equal(id, (await client.CancelAsync(name, Wait.Token)).Id);
            await client.DownloadAsync(name, "summary.csv", Stream.Null, Wait.Token);
            await client.DeleteAsync(name, Wait.Token);
            Assert.Equal(ids.SkipWhile(left => left != id).Skip(1).Order(), await IdsAsync(client));
        }
    }

    private static async Task<IEnumerable<string>> IdsAsync(SweepClient client) =>
        (await client.ListAsync(Wait.Token)).Select(sweep => sweep.Id).Order();
}
