using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Storage;

namespace FtlOrleans.Tests;

/// <summary>The records in a real Redis with no silo, over a link that the tests can spoil.</summary>
public sealed class RedisStorageTests : IAsyncLifetime
{
    private const int DoublesPerMegabyte = 125_000;

    private readonly Scratch scratch = new();
    private readonly CancellationTokenSource closing = new();
    private RedisServer redis;
    private Relay link;
    private Store store;

    public async ValueTask InitializeAsync()
    {
        redis = await new RedisServer(scratch).StartAsync("--appendonly", "no");
        link = new Relay(redis.Port);
        store = await new RedisStore(link.Address, _ => null)
            .OpenRecordsAsync(forWriting: true, NullLogger.Instance, closing.Token);
        await OneSweep.ListAsync(store);
    }

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        closing.Dispose();
        link?.Dispose();
        redis?.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task Many_runs_are_looked_up_with_one_script_and_stored_with_one()
    {
        await EndAsync("first");
        string[] keys = [.. Enumerable.Range(0, 200).Select(index => $"key-{index}")];
        await redis.Keys.ExecuteAsync("CONFIG", "RESETSTAT");

        await EndAsync(keys);
        var stored = await store.ReadManyAsync<RunRecord>(keys);

        Assert.Equal(keys, stored.Select(run => run.Value.Failure));
        Assert.Equal(3, await redis.InfoAsync("cmdstat_evalsha") + await redis.InfoAsync("cmdstat_eval"));

        // Redis also counts the commands within scripts: a write and a read for each run, and a few for all.
        Assert.InRange(await redis.InfoAsync("total_commands_processed"), 400, 430);
    }

    [Fact]
    public async Task Records_of_any_sizes_come_back_in_order_with_their_gaps()
    {
        var random = new Random(16);
        int[] sizes = [.. Enumerable.Range(0, 700).Select(i => i % 100 == 7 ? 1_500_000 : random.Next(-2000, 6000))];
        string[] texts = Array.ConvertAll(sizes, size => size > 0 ? new string('x', size) : null);
        string[] keys = [.. Enumerable.Range(0, texts.Length).Select(index => $"key-{index}")];
        var writes = keys.Zip(texts)
            .Where(run => run.Second is not null)
            .Select(run => (store.Absent<RunRecord>(run.First), new RunRecord("", Failure: run.Second)));

        await store.WriteManyAsync([.. writes], WritePriority.Result, owners: []);

        Assert.Equal(texts, (await store.ReadManyAsync<RunRecord>(keys)).Select(run => run.Value?.Failure));
    }

    [Fact]
    public async Task A_write_whose_answer_was_lost_is_no_conflict_but_another_writer_is()
    {
        await store.PutAsync("key", new SpecRecord("old", 1));
        var mine = await store.ReadAsync<SpecRecord>("key");
        var theirs = await store.ReadAsync<SpecRecord>("key");
        link.LosesAnswerTo = "mine"u8.ToArray();

        await mine.WriteAsync(new("mine", 1));

        Assert.True(link.HasLostAnswer);
        await Assert.ThrowsAsync<InconsistentStateException>(() => theirs.WriteAsync(new("theirs", 1)));
        await mine.WriteAsync(new("mine again", 1));
        Assert.Equal("mine again", (await redis.ReadAsync<SpecRecord>("key")).Json);
    }

    [Fact]
    public async Task Over_a_slow_link_a_checkpoint_is_sent_once_and_results_overtake_it()
    {
        link.BytesPerSecond = 2e6;

        var saving = CheckpointAsync(await OneSweep.JournalAsync(store, "large"), megabytes: 16);
        await Wait.Until(() => link.BytesSent > 1e6, () => "the first chunk");
        await EndAsync("small");

        Assert.InRange(link.BytesSent, 1e6, 14e6);
        Assert.True(await saving);
        Assert.InRange(link.BytesSent, 16e6, 16.1e6);
    }

    [Fact]
    public async Task Without_answers_few_bytes_are_in_flight_and_the_store_says_that_it_waits()
    {
        var stall = new TaskCompletionSource();
        link.Stall = stall.Task;
        var parts = Enumerable.Range(0, 16)
            .Select(part => store.WritePartAsync("id", part, new double[DoublesPerMegabyte]));
        var writing = Task.WhenAll(parts);
        var reading = new Archive(store).List();

        var silence = await Assert.ThrowsAsync<TimeoutException>(() => reading);

        Assert.Equal($"Redis at {link.Address} does not answer", StoreSilence.CauseOf(silence));
        Assert.InRange(link.BytesSent, 1e6, 3.2e6);
        stall.SetResult();
        await writing;
        await Wait.Until(() => store.WhyWaiting is null, () => store.WhyWaiting);
    }

    [Fact]
    public async Task A_checkpoint_that_does_not_fit_is_skipped_and_the_last_one_is_kept()
    {
        var journal = await OneSweep.JournalAsync(store, "run");
        Assert.True(await CheckpointAsync(journal, megabytes: 1));
        var kept = journal.Record.Checkpoint;
        await redis.Keys.ExecuteAsync("CONFIG", "SET", "maxmemory", "16mb");

        Assert.False(await CheckpointAsync(journal, megabytes: 16));

        Assert.Equal(kept, (await redis.ReadAsync<RunRecord>("run")).Checkpoint);
        Assert.Equal([$"{kept.Id}-0-0"], await redis.ListAsync<ChunkRecord>());
        await journal.EndAsync(OneSweep.Submission, result: null, "ended");
        Assert.Empty(await redis.ListAsync<ChunkRecord>());
    }

    [Theory]
    [InlineData(0.97)]
    [InlineData(2)]
    public async Task A_result_waits_for_room_while_bookkeeping_goes_on(double shareInUse)
    {
        await redis.FillToAsync(shareInUse);

        var ending = EndAsync("run");
        await Wait.Until(() => store.WhyWaiting is not null, () => "a refusal");

        Assert.StartsWith($"Redis at {link.Address} is full", store.WhyWaiting);
        await store.PutAsync("small", new SpecRecord("kept", 1));
        var large = new SpecRecord(new('x', 100_000), 1);
        var refusal = await Assert.ThrowsAsync<InfrastructureException>(() => store.PutAsync("large", large));
        Assert.Contains("is full", refusal.Message);
        Assert.False(ending.IsCompleted);
        await redis.Keys.KeyDeleteAsync("ballast");
        await ending;
        Assert.Equal("run", (await redis.ReadAsync<RunRecord>("run")).Failure);
    }

    private Task<bool> CheckpointAsync(RunJournal journal, int megabytes) => journal.CheckpointAsync(
        parts: megabytes,
        id => Task.WhenAll(Enumerable.Range(0, megabytes)
            .Select(part => store.WritePartAsync(id, part, new double[DoublesPerMegabyte]))));

    /// <summary>Looks runs up, and ends each with its key as the cause of a failure.</summary>
    private async Task EndAsync(params string[] keys)
    {
        var entries = await store.ReadManyAsync<RunRecord>(keys);
        var endings = entries.Zip(
            keys, (entry, key) => new RunEnding(new(store, entry, [OneSweep.Submission]), Result: null, key));
        await RunJournal.EndAllAsync(OneSweep.Submission, [.. endings]);
    }
}
