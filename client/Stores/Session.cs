using System.CommandLine;
using System.Diagnostics;
using FtlOrleans.Analysis;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using FtlOrleans.Specs;

namespace FtlOrleans.Client;

/// <summary>One command's use of a store: it submits sweeps and waits for them, showing their progress.</summary>
internal sealed class Session(IConnection connection, bool quiet) : IAsyncDisposable
{
    /// <summary>Time for a new owner to take over a store, before a sweep counts as left alone.</summary>
    private static readonly TimeSpan Handover = TimeSpan.FromSeconds(3);

    public SweepService Sweeps { get; } = new(connection, connection);

    /// <summary>The embedded store, unless this is a cluster's.</summary>
    public EmbeddedConnection? Embedded => connection as EmbeddedConnection;

    public static Task<Session> OpenAsync(ParseResult parsed, CancellationToken cancellation) =>
        OpenAsync(StoreOptions.Read(parsed), parsed.GetValue(Cli.Quiet), cancellation);

    public static async Task<Session> OpenAsync(SiloSettings settings, bool quiet, CancellationToken cancellation) =>
        new(await Connection.OpenAsync(settings, cancellation), quiet);

    /// <summary>Runs sweeps side by side until each has ended. Ctrl-C cancels them, and their finished runs are kept.</summary>
    public async Task<SweepData[]> RunAsync(IReadOnlyList<Spec> specs, CancellationToken cancellation)
    {
        List<string> ids = [];
        try
        {
            foreach (var spec in specs)
            {
                cancellation.ThrowIfCancellationRequested();

                // A submission is seen through, so that Ctrl-C leaves no sweep running that was never named.
                ids.Add((await Sweeps.SubmitAsync(spec, CancellationToken.None)).Id);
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
        var (clock, woken, alone) = (Stopwatch.StartNew(), Stopwatch.StartNew(), new Stopwatch());
        while (true)
        {
            for (int i = 0; i < ids.Count; i++)
            {
                statuses[i] = statuses[i] is { State: not SweepState.Running } ended ? ended : await StatusAsync(ids[i], cancellation);
            }

            if (Array.TrueForAll(statuses, status => status.State != SweepState.Running))
            {
                return statuses;
            }

            bool unattended = Array.Exists(statuses, status => status.Waiting == Interruption.Cause);
            if (!unattended)
            {
                progress.Show(SweepText.Share(statuses), SweepText.Progress(statuses));
            }

            if (Embedded is null ? unattended : resume && (unattended || woken.Elapsed > Handover))
            {
                // An embedded silo has no reminders, and its calls time out while the process is suspended.
                await Task.WhenAll(ids.Select(connection.Wake)).WaitAsync(cancellation);
                woken.Restart();
            }
            else if (unattended)
            {
                alone.Start();
                if (alone.Elapsed > Handover)
                {
                    throw new InfrastructureException($"Sweep {ids[0]} was {Interruption.Cause}.");
                }
            }
            else
            {
                alone.Reset();
            }

            // Often at first, so that a short sweep is not kept waiting.
            await Task.Delay((int)Math.Clamp(clock.ElapsedMilliseconds / 50, Embedded is null ? 50 : 5, Embedded is null ? 400 : 100),
                cancellation);
        }
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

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
