using System.Runtime.InteropServices;

namespace FtlOrleans.Client;

/// <summary>Hears Ctrl-C, SIGTERM and the closing of the terminal, and gives the command a while to stop.</summary>
internal sealed class StopSignals : IDisposable
{
    /// <summary>Nobody waits at a closed window, so runs get nearly all of the 5 s that Windows allows.</summary>
    private static readonly TimeSpan HangUpLimit = TimeSpan.FromSeconds(4.5);

    private readonly CancellationTokenSource stop;
    private readonly TimeSpan limit;
    private readonly PosixSignalRegistration[] registrations;

    /// <param name="stop">Cancelled by the first signal.</param>
    /// <param name="limit">How long after it the process ends, even if its command has not stopped.</param>
    public StopSignals(CancellationTokenSource stop, TimeSpan limit)
    {
        this.stop = stop;
        this.limit = limit;

        // On Windows, SIGHUP is the console's close event. Under nohup it stays ignored.
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        registrations = Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, OnSignal));
    }

    /// <summary>Whether this process's terminal has closed.</summary>
    public static bool HasHungUp { get; private set; }

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private static void ExitAfter(TimeSpan time)
    {
        Thread.Sleep(time);
        Environment.Exit(ExitCode.Interrupted);
    }

    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel = true;
        var time = limit;
        if (context.Signal == PosixSignal.SIGHUP)
        {
            HasHungUp = true;
            Terminal.ForgetScreen();
            time = limit > HangUpLimit ? limit : HangUpLimit;
        }

        _ = stop.CancelAsync();
        if (OperatingSystem.IsWindows() && context.Signal != PosixSignal.SIGINT)
        {
            // Windows ends the process as soon as this handler returns.
            ExitAfter(time);
        }
        else
        {
            // A thread of its own, since the pool may be busy computing.
            new Thread(() => ExitAfter(time)) { IsBackground = true }.Start();
        }
    }
}
