using FtlOrleans.Client;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Tests;

/// <summary>Ctrl-C cancels only what nobody else has started or is waiting for.</summary>
public class CtrlCTests
{
    private const string Endless = "solver: homogeneous\nrho: 0.3\nparticles: 20000\nepsilon: 1e-9\nreplicates: 1\n";
    private const string Cancelled = "is cancelled";
    private const string Awaited = "is left running, since another command is waiting for it";

    [Theory]
    [InlineData(Way.Folder)]
    [InlineData(Way.Redis)]
    [InlineData(Way.Http)]
    public async Task Only_the_last_command_that_wants_a_sweep_cancels_it(Way way)
    {
        await using var store = await TestStore.StartAsync(way);
        using var held = await store.HoldWorkerAsync();
        var first = new Command(await store.ConnectAsync(), store);
        var second = new Command(await store.ConnectAsync(), store);

        await first.RunAsync("joiner leaves first");
        await second.RunAsync("joiner leaves first");
        await second.InterruptAsync(Awaited, SweepState.Running);
        await first.InterruptAsync(Cancelled, SweepState.Cancelled);

        await first.RunAsync("starter leaves first");
        await second.RunAsync("starter leaves first");
        await first.InterruptAsync(Awaited, SweepState.Running);
        await second.InterruptAsync(Cancelled, SweepState.Cancelled);

        await first.RunAsync("watched");
        await second.WatchAsync("watched");
        await first.InterruptAsync(Awaited, SweepState.Running);
        await second.InterruptAsync("is left running. To stop it, use 'ftl cancel", SweepState.Running);

        await second.Client.Sweeps.SubmitAsync(Named("detached before"), Wait.Token);
        await first.RunAsync("detached before");
        await first.InterruptAsync("since this command did not start it", SweepState.Running);

        await first.RunAsync("detached after");
        await second.Client.Sweeps.SubmitAsync(Named("detached after"), Wait.Token);
        await first.InterruptAsync("is left running", SweepState.Running);

        // As ftl paper does.
        await second.RunAsync("shared");
        await first.RunAsync("shared", "own");
        await first.InterruptAsync(Awaited, SweepState.Running, SweepState.Cancelled);
        await second.InterruptAsync(Cancelled, SweepState.Cancelled);
    }

    [Fact]
    public async Task A_program_that_waits_for_a_sweep_keeps_it_running()
    {
        await using var store = await TestStore.StartAsync(Way.Http);
        using var held = await store.HoldWorkerAsync();
        using var program = new SweepClient(new(store.Silo.Url));
        var command = new Command(await store.ConnectAsync(), store);
        await command.RunAsync("awaited");
        var waiting = program.WaitAsync("awaited", null, Wait.Token);
        await Wait.Until(async () => await command.WaitersAsync("awaited") == 2, () => "the program to wait");

        await command.InterruptAsync(Awaited, SweepState.Running);

        await program.CancelAsync("awaited", Wait.Token);
        Assert.Equal(SweepState.Cancelled, (await waiting).State);
    }

    [Fact]
    public void A_waiter_that_falls_silent_is_forgotten_unless_it_started_the_sweep()
    {
        var ofRelease = new SweepRecord("", 1, 1, "", 0, SweepState.Running, 0, RunTally.Zero, RunTally.Zero);
        SweepFate FateBeside(Waiter other) => (ofRelease with { Waiters = [other] }).FateWithout("me", mayCancel: true);

        Assert.Equal(SweepFate.Cancelled, FateBeside(new("killed", HasStarted: false, LastHeard: 1)));
        Assert.Equal(SweepFate.StartedByAnother, FateBeside(new("killed", HasStarted: true, LastHeard: 1)));
        Assert.Equal(SweepFate.StartedByAnother, ofRelease.FateWithout("me", mayCancel: true));
    }

    [Fact]
    public async Task An_owner_hands_its_sweep_to_a_second_terminal_and_that_to_a_watcher()
    {
        using var scratch = new Scratch();
        var file = new StoreFile(scratch[".ftl"]);
        string[] run = ["run", scratch.Write("endless.yaml", Endless), "--workers", "1"];

        async Task<Child> JoinAsync(int waiters, params string[] args)
        {
            var child = scratch.StartInForeground(args);
            await Wait.Until(() => file.Sweeps is [var sweep] && sweep.Waiters.Length == waiters, () => child.Error);
            return child;
        }

        async Task InterruptAsync(Child child, string says)
        {
            child.Signal("INT");
            var outcome = await child.Ended();
            Assert.Equal((130, SweepState.Running), (outcome.Code, file.Sweeps.Single().State));
            Assert.Contains(says, outcome.Error);
        }

        async Task TakenOverAsync()
        {
            long since = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
            await Wait.Until(() => file.Sweeps.Single().Updated > since, () => "another process to compute");
        }

        var owner = await JoinAsync(1, run);
        var second = await JoinAsync(2, run);
        await InterruptAsync(owner, Awaited);
        await TakenOverAsync();
        var watcher = await JoinAsync(2, "watch", "endless");
        await InterruptAsync(second, Awaited);
        await TakenOverAsync();
        await InterruptAsync(watcher, "is not cancelled, but nothing is computing it now");
    }

    [Fact]
    public async Task Closing_the_terminal_takes_a_checkpoint_and_cancels_nothing()
    {
        using var scratch = new Scratch();
        var file = new StoreFile(scratch[".ftl"]);
        var run = scratch.StartInForeground("run", scratch.Write("spec.yaml", Endless), "--workers", "1");
        await Wait.Until(() => file.Sweeps is [{ Seconds: > 3 }], () => run.Error);

        run.Signal("HUP");

        Assert.Equal(130, (await run.Ended()).Code);
        Assert.NotNull(file.Runs.Single().Checkpoint);
        Assert.Equal(SweepState.Running, file.Sweeps.Single().State);
    }

    private static Spec Named(string name) => Spec.Parse($"{Endless}name: {name}");

    /// <summary>One terminal, in which one command after another is started and interrupted.</summary>
    private sealed class Command(StoreClient client, TestStore store)
    {
        private string[] names;
        private Action interrupt;
        private Task waiting;

        public StoreClient Client => client;

        public Task RunAsync(params string[] sweeps) =>
            StartAsync(sweeps, cancellation => client.RunAsync([.. sweeps.Select(Named)], cancellation));

        public async Task WatchAsync(string name)
        {
            string id = (await store.StatusAsync(name)).Id;
            await StartAsync([name], cancellation => client.FollowAsync([id], resume: false, cancellation));
        }

        public async Task InterruptAsync(string says, params SweepState[] states)
        {
            List<string> said = [];
            client.Note = said.Add;
            interrupt();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
            Assert.Contains(says, string.Join('\n', said));
            Assert.Equal(states, (await Task.WhenAll(names.Select(store.StatusAsync))).Select(sweep => sweep.State));
        }

        public async Task<int> WaitersAsync(string name)
        {
            var sweep = Array.Find(await store.Sweeps.ListAsync(Wait.Token), sweep => sweep.Name == name);
            return sweep is null ? 0 : (await store.Records.ReadAsync<SweepRecord>(sweep.Id)).Value.Waiters.Length;
        }

        private async Task StartAsync(string[] sweeps, Func<CancellationToken, Task> command)
        {
            int before = await WaitersAsync(sweeps[^1]);
            var stop = new CancellationTokenSource();
            names = sweeps;
            interrupt = stop.Cancel;
            waiting = command(stop.Token);
            await Wait.Until(async () => await WaitersAsync(sweeps[^1]) > before, () => $"a waiter for {sweeps[^1]}");
        }
    }
}
