namespace FtlOrleans.Grains;

/// <summary>Lets some calls of a reentrant grain run one at a time, while the others go on.</summary>
internal sealed class CommandLock : IDisposable
{
    private readonly SemaphoreSlim semaphore = new(1);

    /// <summary>Waits for the lock, which is then held until the result is disposed.</summary>
    public async Task<IDisposable> EnterAsync()
    {
        await semaphore.WaitAsync();
        return new Releaser(semaphore);
    }

    public void Dispose() => semaphore.Dispose();

    private sealed class Releaser(SemaphoreSlim semaphore) : IDisposable
    {
        public void Dispose() => semaphore.Release();
    }
}
