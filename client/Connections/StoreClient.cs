using System.CommandLine;
using System.Diagnostics;
using FtlOrleans.Analysis;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using FtlOrleans.Specs;

namespace FtlOrleans.Client;

/// <summary>One command's use of a store: it submits sweeps and waits for them, showing their progress.</summary>
internal sealed class StoreClient(IConnection connection, bool quiet) : IAsyncDisposable
{
    /// <summary>Time for a new owner to take over an embedded store, before a sweep counts as left alone.</summary>
    private static readonly TimeSpan HandoverLimit = TimeSpan.FromSeconds(3);

    public SweepService Sweeps { get; } = new(connection, connection);

    /// <summary>The connection to an embedded store, or null for a cluster.</summary>
    public EmbeddedConnection? Embedded => connection as EmbeddedConnection;

    public static Task<StoreClient> OpenAsync(ParseResult parsed, CancellationToken cancellation) =>
        OpenAsync(StoreFlags.Read(parsed), parsed.GetValue(Cli.Quiet), cancellation);

    public static async Task<StoreClient> OpenAsync(
        SiloSettings settings, bool quiet, CancellationToken cancellation) =>
        new(await ConnectAsync(settings, cancellation), quiet);

    /// <summary>Runs sweeps side by side until each has ended. Ctrl-C cancels them; finished runs are kept.</summary>
    public async Task<SweepData[]> RunAsync(IReadOnlyList<Spec> specs, CancellationToken cancellation)
    {
        List<string> ids = [];
        try
        {
            foreach (var spec in specs)
            {
                cancellation.ThrowIfCancellationRequested();

                // A submission is seen through, so that Ctrl-C leaves no sweep running that was never named.
                var submitted = await Sweeps.SubmitAsync(spec, CancellationToken.None);
                ids.Add(submitted.Id);
            }

            var ended = await FollowAsync(ids, resume: true, cancellation);
            return [.. specs.Zip(ended, (spec, status) => new SweepData(spec, status, Sweeps))];
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested && ids.Count > 0)
        {
            Terminal.Note("Interrupted. The finished runs are kept, and the same command goes on from here.");
            await Task.WhenAll(ids.Select(connection.Cancel));
            throw;
        }
    }

    /// <summary>Waits until sweeps have ended.</summary>
    /// <param name="ids">Their whole ids.</param>
    /// <param name="resume">Whether to compute here, if nothing else is computing them.</param>
    /// <param name="cancellation">Stops the waiting, not the sweeps.</param>
    public async Task<SweepStatus[]> FollowAsync(IReadOnlyList<string> ids, bool resume, CancellationToken cancellation)
    {
        using var progress = new ProgressLine(quiet);
        var statuses = new SweepStatus[ids.Count];
        var clock = Stopwatch.StartNew();
        var interruptedFor = new Stopwatch();
        while (true)
        {
            await RefreshAsync(ids, statuses, cancellation);
            if (statuses.All(status => status.State != SweepState.Running))
            {
                return statuses;
            }

            bool isInterrupted = statuses.Any(status => status.Waiting == Interruption.Cause);
            if (isInterrupted)
            {
                interruptedFor.Start();
            }
            else
            {
                interruptedFor.Reset();
                progress.Show(SweepText.Share(statuses), SweepText.Progress(statuses));
            }

            // On an embedded store, waking a sweep may mean computing it in this process.
            bool mayWake = resume || Embedded is null;
            if (mayWake && (isInterrupted || Embedded is { HasNewOwner: true }))
            {
                await Task.WhenAll(ids.Select(connection.Wake)).WaitAsync(cancellation);
            }
            else if (interruptedFor.Elapsed > HandoverLimit)
            {
                throw new InfrastructureException($"Sweep {ids[0]} was {Interruption.Cause}.");
            }

            await Task.Delay(PauseAfter(clock.Elapsed), cancellation);
        }
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private static async Task<IConnection> ConnectAsync(SiloSettings settings, CancellationToken cancellation)
    {
        if (settings.Cluster is { } url && HttpConnection.IsUrl(url))
        {
            return new HttpConnection(url, settings.Token);
        }

        return SiloStore.For(settings) switch
        {
            EmbeddedStore store => new EmbeddedConnection(store, settings),
            ClusterStore store => await ClusterConnection.OpenAsync(store, settings.LogLevel, cancellation),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>A fiftieth of the time waited so far, within limits, so that a short sweep ends promptly.</summary>
    private TimeSpan PauseAfter(TimeSpan waited)
    {
        double share = waited.TotalMilliseconds / 50;
        double milliseconds = Embedded is null ? Math.Clamp(share, 50, 400) : Math.Clamp(share, 5, 100);
        return TimeSpan.FromMilliseconds(milliseconds);
    }

    /// <summary>Reads the status of each sweep that is not yet known to have ended.</summary>
    private async Task RefreshAsync(IReadOnlyList<string> ids, SweepStatus?[] statuses, CancellationToken cancellation)
    {
        for (int i = 0; i < ids.Count; i++)
        {
            if (statuses[i] is null or { State: SweepState.Running })
            {
                statuses[i] = await StatusAsync(ids[i], cancellation);
            }
        }
    }

    private async Task<SweepStatus> StatusAsync(string id, CancellationToken cancellation)
    {
        try
        {
            return await Sweeps.StatusAsync(id, cancellation);
        }
        catch (BadInputException refusal)
        {
            // It was deleted, or the token has changed: neither is a fault in what was typed.
            throw new InfrastructureException($"Sweep {id} can no longer be followed. {refusal.Message}");
        }
    }
}
