namespace FtlOrleans.Silo;

/// <summary>Leaves signals to the command line. The host's own handling would stop a silo before it drains.</summary>
public sealed class SignalFreeLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
