using FtlOrleans.Client;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace FtlOrleans.Tests;

[Collection<Alone>]
public sealed class RedisStoreTests : InnerCluster
{
    [Fact]
    public async Task A_finished_run_that_Redis_forgets_is_computed_again_before_the_sweep_is_done()
    {
        const string Spec = Sweeps.Uniform + "replicates: 1\np: [0, 1]";
        var silo = await JoinAsync();
        string id = await SubmitAsync(Spec.Replace("[0, 1]", "0"));
        await UntilAsync(id, status => status.State == SweepState.Done);
        string first = (await Redis.ListAsync<RunRecord>()).Single();

        // Holding the only worker keeps the sweep between its two points.
        using (await silo.GetRequiredService<Scheduler>().TakeWorkerAsync(new("test", 0)))
        {
            id = await SubmitAsync(Spec);
            await UntilAsync(id, status => status.PointsDone == 1);
            await Redis.Keys.KeyDeleteAsync(RedisServer.KeyOf<RunRecord>(first));
        }

        await GivesPlainBytesAsync(id, Spec);
        Assert.Equal(3, silo.GetRequiredService<Counters>().RunsComputed.Value);
    }

    [Fact]
    public async Task A_store_in_a_newer_format_is_refused_and_left_untouched()
    {
        await Redis.Keys.StringSetAsync(RedisKeys.Format, StateSerializer.FormatVersion + 1);

        var failure = await Assert.ThrowsAsync<InfrastructureException>(() => JoinAsync());
        Assert.Contains("use a newer ftl", failure.Message);
        Assert.Contains("use a newer ftl", (await Assert.ThrowsAsync<InfrastructureException>(ConnectAsync)).Message);
        Assert.Equal(1, (int)await Redis.Keys.ExecuteAsync("DBSIZE"));
    }

    [Fact]
    public async Task The_silo_checks_a_spec_that_no_client_has()
    {
        var noSilo = await Assert.ThrowsAsync<InfrastructureException>(ConnectAsync);
        Assert.Contains("No silo is running", noSilo.Message);
        await JoinAsync();
        await using var client = await ConnectAsync();

        var refusal = await Assert.ThrowsAsync<BadInputException>(() => client.Submit("""{"rho": 0.5, "p": 7}"""));

        var localRefusal = Assert.Throws<BadInputException>(() => Spec.Parse("""{"rho": 0.5, "p": 7}"""));
        Assert.Equal(localRefusal.Message, refusal.Message);
        Assert.Empty(await client.List());
    }

    private Task<ClusterConnection> ConnectAsync() =>
        ClusterConnection.OpenAsync(new RedisStore(Redis.Address, _ => null), LogLevel.None, Wait.Token);
}
