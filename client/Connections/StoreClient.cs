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

    /// <summary>The part of that time in which a watcher lets the commands that compute go first.</summary>
    private static readonly TimeSpan WatcherHoldsBack = TimeSpan.FromSeconds(1);

    /// <summary>Within this time a coordinator writes its sweep's record anew, which mends any damage.</summary>
    private static readonly TimeSpan MendLimit = TimeSpan.FromSeconds(6);

    private readonly Attendance attendance = new(connection);
    private readonly Stopwatch damagedFor = new();

    public SweepService Sweeps { get; } = new(connection, connection);

    /// <summary>Receives what it has to tell the user.</summary>
    public Action<string> Note { get; set; } = Terminal.Note;

    /// <summary>The connection to an embedded store, or null for a cluster.</summary>
    public EmbeddedConnection? Embedded => connection as EmbeddedConnection;

    public static Task<StoreClient> OpenAsync(ParseResult parsed, CancellationToken cancellation) =>
        OpenAsync(StoreFlags.Read(parsed), parsed.GetValue(Cli.Quiet), cancellation);

    public static async Task<StoreClient> OpenAsync(
        SiloSettings settings, bool quiet, CancellationToken cancellation) =>
        new(await ConnectAsync(settings, cancellation), quiet);

    /// <summary>
    /// Runs sweeps side by side until each has ended. Ctrl-C cancels those that nobody else has started or waits for.
    /// </summary>
    public async Task<SweepData[]> RunAsync(IReadOnlyList<Spec> specs, CancellationToken cancellation)
    {
        List<string> ids = [];
        try
        {
            foreach (var spec in specs)
            {
                cancellation.ThrowIfCancellationRequested();

                // A submission is seen through, so that Ctrl-C leaves no sweep running that was never named.
                var submitted = await Sweeps.SubmitForAsync(spec, attendance.Waiter, CancellationToken.None);
                ids.Add(submitted.Id);
            }

            var ended = await PollAsync(ids, resume: true, cancellation);
            return [.. specs.Zip(ended, (spec, status) => new SweepData(spec, status, Sweeps))];
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested && ids.Count > 0)
        {
            await LeaveAsync(ids, mayCancel: true);
            throw;
        }
    }

    /// <summary>Submits a sweep that no Ctrl-C will cancel, and that this command is about to follow.</summary>
    public async Task<string> SubmitDetachedAsync(Spec spec, CancellationToken cancellation)
    {
        var sweep = await Sweeps.SubmitAsync(spec, cancellation);
        await attendance.KeepWaitingAsync([sweep.Id]);
        return sweep.Id;
    }

    /// <summary>Waits until sweeps have ended.</summary>
    /// <param name="ids">Their whole ids.</param>
    /// <param name="resume">Whether to compute here, if nothing else is computing them.</param>
    /// <param name="cancellation">Stops the waiting, not the sweeps.</param>
    public async Task<SweepStatus[]> FollowAsync(IReadOnlyList<string> ids, bool resume, CancellationToken cancellation)
    {
        try
        {
            return await PollAsync(ids, resume, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            await LeaveAsync(ids, mayCancel: false);
            throw;
        }
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private static bool IsRunning(SweepStatus status) => status.State == SweepState.Running;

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

    private async Task<SweepStatus[]> PollAsync(IReadOnlyList<string> ids, bool resume, CancellationToken cancellation)
    {
        using var progress = new ProgressLine(quiet);
        var statuses = new SweepStatus[ids.Count];
        var clock = Stopwatch.StartNew();
        var interruptedFor = new Stopwatch();
        while (true)
        {
            await RefreshAsync(ids, statuses, cancellation);
            string[] running = [.. statuses.Where(IsRunning).Select(status => status.Id)];
            if (running.Length == 0)
            {
                return statuses;
            }

            _ = attendance.KeepWaitingAsync(running);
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

            if (!resume && interruptedFor.Elapsed > WatcherHoldsBack && await WasLeftToThisCommandAsync(running[0]))
            {
                Note("The command that computed this sweep has left, so this one computes it now.");
                resume = true;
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

    private async Task<bool> WasLeftToThisCommandAsync(string id) =>
        Embedded is not null && await Embedded.WasLeftToAsync(id, attendance.Waiter);

    private async Task LeaveAsync(IReadOnlyList<string> ids, bool mayCancel)
    {
        // A window that closes, or a connection that drops, does not say that the user wants the sweeps stopped.
        if (StopSignals.HasHungUp)
        {
            Note(LeavingText.HungUp(ids));
        }
        else
        {
            await attendance.LeaveAsync(ids, mayCancel, Note);
        }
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
        bool awaitsMending = false;
        for (int i = 0; i < ids.Count; i++)
        {
            if (statuses[i] is null or { State: SweepState.Running })
            {
                var status = await StatusAsync(ids[i], cancellation);
                bool isDamaged = status is { Damage: not null, State: SweepState.Failed };
                if (isDamaged && statuses[i] is not null && damagedFor.Elapsed < MendLimit)
                {
                    awaitsMending = true;
                }
                else
                {
                    statuses[i] = status;
                }
            }
        }

        if (awaitsMending)
        {
            damagedFor.Start();
        }
        else
        {
            damagedFor.Reset();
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
