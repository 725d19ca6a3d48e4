using FtlOrleans.Client;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

/// <summary>A store with finished sweeps to copy from, and what <c>ftl copy</c> does, in this process.</summary>
public sealed class Copies : IAsyncLifetime
{
    /// <summary>Its points need different numbers of replicates, far below the limit.</summary>
    public const string Precise = Homogeneous
        + "name: precise\np: [0, 1]\nreplicates: {relative_error: 0.1, statistic: speed_variance, max: 1000000}";

    /// <summary>More runs than one request holds.</summary>
    public const string Many = Homogeneous + "name: many\np: {from: 0.1, to: 0.9, count: 21}\nreplicates: 100";

    public const string Road = Roads.FirstTest
        + "name: road\nparticles: 400\ncells: 16\ntimes: 1\np: [0, 0.5]\nmesh_check: true";

    private const string Homogeneous = "solver: homogeneous\nrho: 0.3\nparticles: 64\ntimes: 0.1\n";

    private readonly Scratch scratch = new();

    /// <summary>A store with <see cref="Precise"/>, <see cref="Many"/> and <see cref="Road"/>.</summary>
    public string Folder => scratch["source"];

    public async ValueTask InitializeAsync()
    {
        await using var silo = await LocalSilo.StartAsync(Folder);
        await silo.RunAsync(Precise, Many, Road);
    }

    public ValueTask DisposeAsync()
    {
        scratch.Dispose();
        return ValueTask.CompletedTask;
    }

    /// <summary>Makes a folder with the store of release 0.1.0: a finished, a failing and a stopped sweep.</summary>
    internal static string ReleasedStore(Scratch scratch)
    {
        string fixture = Path.Combine(Scratch.Repository, "tests", "Store", "Format1", "store.db");
        Directory.CreateDirectory(scratch["released"]);
        File.Copy(fixture, scratch["released/store.db"]);
        return scratch["released"];
    }

    /// <param name="name">The sweep's.</param>
    /// <param name="from">As <c>--from</c> takes it.</param>
    /// <param name="to">As <c>--to</c> takes it.</param>
    /// <param name="beforeCall">Runs before each call of the target, and gets the call's name.</param>
    internal static async Task<(long Copied, long Held, string Problem)> CopyAsync(
        string name, string from, string to, Func<string, Task> beforeCall = null)
    {
        await using var fromEnd = CopyEnd.Of("--from", from);
        await using var toEnd = CopyEnd.Of("--to", to);
        var source = await fromEnd.OpenSourceAsync();
        var target = new WatchedTarget(await toEnd.OpenTargetAsync(), beforeCall ?? (_ => Task.CompletedTask));
        var copy = new SweepCopy(source, target, await source.Find(name));
        string problem = await copy.RunAsync(() => { }, Wait.Token);
        return (copy.Copied, copy.Held, problem);
    }

    internal static async Task<SweepStatus> StatusAsync(string name, string store)
    {
        await using var end = CopyEnd.Of("--from", store);
        return await (await end.OpenSourceAsync()).Find(name);
    }

    internal static async Task AssertSameTablesAsync(string name, string expectedStore, string actualStore)
    {
        using var scratch = new Scratch();
        await ExportAsync(name, expectedStore, scratch["expected"]);
        await ExportAsync(name, actualStore, scratch["actual"]);
        ResultFolder.AssertSameTables(scratch["expected"], scratch["actual"]);
    }

    private static async Task ExportAsync(string name, string store, string folder)
    {
        await using var end = CopyEnd.Of("--from", store);
        var data = await new SweepService(null, await end.OpenSourceAsync()).OpenAsync(name, Wait.Token);
        await ResultFiles.WriteAsync(data, OutputFolder.Open(folder), TableFormat.Csv, Wait.Token);
    }

    private sealed class WatchedTarget(ICopyTarget target, Func<string, Task> beforeCall) : ICopyTarget
    {
        public async Task Admit(string spec, int numericsVersion)
        {
            await beforeCall(nameof(Admit));
            await target.Admit(spec, numericsVersion);
        }

        public async Task<HeldRun[]> Holds(string[] keys)
        {
            await beforeCall(nameof(Holds));
            return await target.Holds(keys);
        }

        public async Task<bool> Put(string sweepId, IReadOnlyList<PackedRun> runs)
        {
            await beforeCall(nameof(Put));
            return await target.Put(sweepId, runs);
        }

        public async Task<bool> Conclude(SweepStatus sweep)
        {
            await beforeCall(nameof(Conclude));
            return await target.Conclude(sweep);
        }
    }
}
