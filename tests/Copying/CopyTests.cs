using System.Net;
using System.Text.Json;
using FtlOrleans.Client;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Microsoft.AspNetCore.Http;
using static FtlOrleans.Tests.Copies;

namespace FtlOrleans.Tests;

public sealed class CopyTests(Copies source) : IClassFixture<Copies>, IDisposable
{
    private readonly Scratch scratch = new();

    private StoreFile Target => new(scratch["copy"]);

    [Theory]
    [InlineData(Way.Folder)]
    [InlineData(Way.Redis)]
    [InlineData(Way.Http)]
    public async Task Sweeps_pass_through_a_store_in_use_whole_and_are_not_computed_there(Way way)
    {
        await using var store = await TestStore.StartAsync(way);
        foreach (var (name, spec) in new[] { ("precise", Precise), ("many", Many), ("road", Road) })
        {
            var original = await StatusAsync(name, source.Folder);

            Assert.Equal((original.Runs.Done, 0, null), await CopyAsync(name, source.Folder, store.Address));
            Assert.Equal((0, original.Runs.Done, null), await CopyAsync(name, source.Folder, store.Address));
            Assert.Equal((original.Runs.Done, 0, null), await CopyAsync(name, store.Address, scratch["copy"]));

            var copied = await StatusAsync(name, scratch["copy"]);
            Assert.Equal(JsonSerializer.Serialize(original), JsonSerializer.Serialize(copied));
            Assert.Equal(original.Id, await store.FinishAsync(spec));
        }

        Assert.Equal(0, store.RunsComputed);
        Assert.Equal(RunsAndSpecs(source.Folder), RunsAndSpecs(scratch["copy"]));
    }

    [Fact]
    public async Task The_command_empties_a_full_Redis_with_no_silo_into_a_folder()
    {
        using var redis = await new RedisServer(scratch).StartAsync();
        string released = ReleasedStore(scratch);
        string[] names = ["finished", "failing", "stopped"];
        foreach (string name in names)
        {
            Assert.Null((await CopyAsync(name, released, redis.Address)).Problem);
        }

        await redis.Keys.ExecuteAsync("CONFIG", "SET", "maxmemory", "1");
        var outcome = await scratch.Succeed("copy", "--from", $"redis://{redis.Address}", "--to", "copy");

        Assert.Contains("(finished) is copied: 6 runs written, 0 there already.", outcome.Output);
        foreach (string name in names)
        {
            var (original, copied) = (await StatusAsync(name, released), await StatusAsync(name, scratch["copy"]));
            Assert.Equal((original.State, original.Runs), (copied.State, copied.Runs));
            Assert.Equal(original.Failures, copied.Failures);
            await AssertSameTablesAsync(name, released, scratch["copy"]);
        }

        Assert.Equal(0, Target.Count("checkpoint"));
        Assert.All(Target.Runs, run => Assert.Null(run.Checkpoint ?? run.Stale));
        var full = await Assert.ThrowsAsync<InfrastructureException>(
            () => CopyAsync("road", source.Folder, redis.Address));
        Assert.Contains("is full", full.Message);
    }

    [Fact]
    public async Task A_copy_that_is_interrupted_never_passes_for_done_and_goes_on_when_repeated()
    {
        // Each attempt is stopped at its second write, so it gets one further than the last.
        List<int> runsAfterEach = [];
        while (await IsInterruptedAsync())
        {
            Assert.Equal(SweepState.Cancelled, (await StatusAsync("many", scratch["copy"])).State);
            runsAfterEach.Add(Target.FinishedRuns);
        }

        Assert.Equal([SweepService.KeysPerRequest, 2100], runsAfterEach);
        Assert.Equal(SweepState.Done, (await StatusAsync("many", scratch["copy"])).State);
        await AssertSameTablesAsync("many", source.Folder, scratch["copy"]);

        async Task<bool> IsInterruptedAsync()
        {
            int writes = 0;
            Task StopAtSecondWrite(string call) =>
                call is "Put" or "Conclude" && ++writes == 2 ? throw new IOException() : Task.CompletedTask;
            var copying = CopyAsync("many", source.Folder, scratch["copy"], StopAtSecondWrite);
            return await Record.ExceptionAsync(() => copying) is IOException;
        }
    }

    [Fact]
    public async Task A_damaged_run_is_named_and_left_out_and_a_backup_mends_it()
    {
        await CopyAsync("road", source.Folder, scratch["copy"]);
        string key = Target.Query<string>("SELECT max(key) FROM records WHERE key LIKE 'run/%'").Single();
        Target.Query<int>($"UPDATE records SET value = substr(value, 1, 100) WHERE key = '{key}'");

        var refused = await scratch.Ftl("copy", "road", "--from", "copy", "--to", "second");

        Assert.Equal(1, refused.Code);
        Assert.Contains($"23 runs written, 0 there already. Damaged, and left out: {key}.", refused.Error);
        var part = await StatusAsync("road", scratch["second"]);
        Assert.Equal((SweepState.Cancelled, 23, 24), (part.State, part.Runs.Done, part.Runs.Total));
        Assert.Equal((1, 23, null), await CopyAsync("road", source.Folder, scratch["copy"]));
        await AssertSameTablesAsync("road", source.Folder, scratch["copy"]);
    }

    [Theory]
    [InlineData("DELETE FROM records WHERE key = (SELECT max(key) FROM records WHERE key LIKE 'run/%')", "holds 1 of")]
    [InlineData("UPDATE records SET value = x'00' WHERE key LIKE 'sweep/%'", "is damaged")]
    [InlineData("UPDATE records SET value = x'00' WHERE key LIKE 'spec/%'", "is damaged")]
    public async Task What_the_source_has_lost_is_reported_and_a_backup_restores_it(string harm, string problem)
    {
        await CopyAsync("road", source.Folder, scratch["copy"]);
        Target.Query<int>(harm);

        Assert.Contains(problem, (await CopyAsync("road", scratch["copy"], scratch["second"])).Problem);

        Assert.DoesNotContain(new StoreFile(scratch["second"]).Sweeps, sweep => sweep.State == SweepState.Done);
        await CopyAsync("road", source.Folder, scratch["copy"]);
        Assert.Null((await CopyAsync("road", scratch["copy"], scratch["second"])).Problem);
        Assert.Equal(SweepState.Done, (await StatusAsync("road", scratch["second"])).State);
    }

    [Theory]
    [InlineData(Way.Folder)]
    [InlineData(Way.Redis)]
    public async Task A_running_sweep_goes_on_at_either_end_and_a_part_never_replaces_the_whole(Way way)
    {
        await using var store = await TestStore.StartAsync(way);
        using (await store.HoldWorkerAsync())
        {
            await store.SubmitAsync(Road);
            Assert.Equal((0, 0, null), await CopyAsync("road", store.Address, scratch["part"]));
            Assert.Equal((24, 0, null), await CopyAsync("road", source.Folder, store.Address));
            Assert.Equal(SweepState.Running, (await store.StatusAsync("road")).State);
        }

        Assert.Equal(SweepState.Cancelled, (await StatusAsync("road", scratch["part"])).State);
        await Wait.Until(async () => (await store.StatusAsync("road")).State == SweepState.Done, () => "its end");
        await CopyAsync("road", scratch["part"], store.Address);
        Assert.Equal(SweepState.Done, (await store.StatusAsync("road")).State);
        await AssertSameTablesAsync("road", source.Folder, store.Address);
    }

    [Theory]
    [InlineData(Way.Redis)]
    [InlineData(Way.Http)]
    public async Task A_deletion_during_a_copy_spares_its_runs_or_is_reported_and_leaves_none(Way way)
    {
        await using var store = await TestStore.StartAsync(way);
        await store.FinishAsync(Road.Replace("name: road", "name: twin"));
        Task<(long Copied, long Held, string Problem)> CopyDeletingAsync(string name, string before) => CopyAsync(
            "road",
            source.Folder,
            store.Address,
            call => call == before ? store.Sweeps.DeleteAsync(name, Wait.Token) : Task.CompletedTask);

        Assert.Equal((0, 24, null), await CopyDeletingAsync("twin", before: "Conclude"));
        Assert.Equal(24, (await store.KeysAsync("run")).Length);

        foreach (string call in new[] { "Conclude", "Put" })
        {
            Assert.Contains("deleted from the copy meanwhile", (await CopyDeletingAsync("road", call)).Problem);
            Assert.Equal(["catalog/sweeps"], await store.KeysAsync());
        }
    }

    [Fact]
    public async Task A_limit_of_a_million_replicates_costs_a_copy_few_requests()
    {
        int requests = 0;
        var outcome = await CopyAsync("precise", source.Folder, scratch["copy"], _ => Task.FromResult(requests++));

        Assert.InRange(outcome.Copied, 20, 1000);
        Assert.InRange(requests, 1, 25);
    }

    [Theory]
    [InlineData("redis:6379", true)]
    [InlineData("redis,ssl=true", true)]
    [InlineData("[::1]:6379,password=a/b", true)]
    [InlineData("rediss://host/2", true)]
    [InlineData("10.0.0.2", true)]
    [InlineData("localhost", true)]
    [InlineData("backup", false)]
    [InlineData("backup.2026", false)]
    [InlineData("runs, old", false)]
    [InlineData("./at-12:30", false)]
    [InlineData(@"C:\stores\1", false)]
    public void A_store_is_a_Redis_only_if_it_looks_like_one(string typed, bool isRedis) =>
        Assert.Equal(isRedis, CopyEnd.IsRedis(typed));

    [Theory]
    [InlineData("nowhere", "road", "holds no store")]
    [InlineData("redis://user:secret@127.0.0.1:0/?x", "road", "--from is not a Redis")]
    [InlineData("", "road", "--from is empty")]
    public async Task A_wrong_source_is_refused_by_its_flag(string from, string name, string cause)
    {
        var refusal = await Assert.ThrowsAsync<BadInputException>(() => CopyAsync(name, from, scratch["copy"]));

        Assert.Contains(cause, refusal.Message);
        Assert.DoesNotContain("secret", refusal.Message);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public async Task A_silo_of_the_first_release_is_said_to_be_too_old()
    {
        await using var old = await OtherServer.StartAsync(http =>
        {
            http.Response.Headers[Wire.VersionHeader] = "0.1.0";
            http.Response.StatusCode = StatusCodes.Status404NotFound;
            return http.Response.WriteAsync("""{"detail": "Nothing is at this address."}""");
        });

        var refusal = await Assert.ThrowsAsync<InfrastructureException>(
            () => CopyAsync("road", source.Folder, old.Url()));

        Assert.Contains("too old to take a copy", refusal.Message);
    }

    [Fact]
    public async Task A_silo_stores_nothing_that_it_cannot_read()
    {
        await using var store = await TestStore.StartAsync(Way.Http);
        await using var end = CopyEnd.Of("--to", store.Address);
        var target = await end.OpenTargetAsync();
        byte[] failure = StateSerializer.Pack(new RunRecord("", Failure: "cause"));
        string key = new string('a', 32) + "-0";
        using var http = new HttpClient { BaseAddress = new(store.Address) };

        await Assert.ThrowsAsync<BadInputException>(() => target.Admit("{\"p\": \"all\"}", 1));
        await Assert.ThrowsAsync<BadInputException>(() => target.Put("id", [new(key, failure[..^1])]));
        await Assert.ThrowsAsync<BadInputException>(() => target.Put("id", [new("../catalog/sweeps", failure)]));
        Assert.False(await target.Put("unlisted", [new(key, failure)]));
        Assert.False(await target.Conclude(new() { Id = "unlisted", State = SweepState.Done }));
        (string, string)[] requests = [("put/id", "text"), ("conclude", "text"), ("conclude", "{\"runs\": null}")];
        foreach (var (route, body) in requests)
        {
            using var answer = await http.Send("POST", $"{Wire.Copies}/{route}", body);
            Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        }

        Assert.Empty(await store.KeysAsync());
    }

    public void Dispose() => scratch.Dispose();

    private static List<string> RunsAndSpecs(string folder) => new StoreFile(folder).Query<string>(
        "SELECT key || hex(value) FROM records WHERE key LIKE 'run/%' OR key LIKE 'spec/%' ORDER BY key");
}
