using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

/// <summary>A spec with distributions on a real silo.</summary>
public class SampledSweepTests
{
    private const string Inputs = "rho: {uniform: [0.1, 0.6]}\na: {log_uniform: [3, 30]}\n";

    [Fact]
    public async Task Over_HTTP_doubling_the_samples_computes_the_new_half_and_the_page_plots_them()
    {
        const string Small = Inputs + "p: [0, 0.5]\nparticles: 64\ncells: 2\ntimes: 0.1\nreplicates: 1\n";
        await using var store = await TestStore.StartAsync(Way.Http);
        using var http = Site.HttpFor(store.Silo.Url);
        await store.FinishAsync(Small + "samples: 4");

        string id = await store.FinishAsync(Small + "samples: 8");

        var runs = (await store.StatusAsync(id)).Runs;
        var plain = PlainLoop.Data(Small + "samples: 8");
        Assert.Equal((40, 40), (runs.Computed, runs.Reused));
        Assert.Equal(await plain.Text("sensitivity.csv"), await http.Text($"/api/sweeps/{id}/results/sensitivity.csv"));
        Assert.Equal(
            await plain.Bytes("uncertainty.parquet", TableFormat.Parquet),
            await http.GetByteArrayAsync($"/api/sweeps/{id}/results/uncertainty.parquet", Wait.Token));
        Assert.Contains("Variance reduction against a", await http.Text($"/sweeps/{id}"));
        Assert.Contains("Flux against p", await http.Text($"/sweeps/{id}?x=p&by=rho&a=5"));
    }
}
