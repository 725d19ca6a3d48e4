namespace FtlOrleans.Grains;

/// <summary>
/// A grain that activates in a turn of its own. Where activation finishes at once, Orleans 10.4 runs the first request
/// while it still holds the grain's lock, and two new grains that call each other from there deadlock.
/// </summary>
public abstract class DeferredActivationGrain : Grain
{
    public sealed override async Task OnActivateAsync(CancellationToken cancellationToken) => await Task.Yield();
}
