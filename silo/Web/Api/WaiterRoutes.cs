using System.Text.RegularExpressions;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>How a command says over HTTP that it waits for a sweep, and that it waits no longer.</summary>
internal static partial class WaiterRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        var waiter = routes.MapGroup(Wire.WaiterPath("{id}", "{waiter}"));
        waiter.MapPost("", KeepWaitingAsync);
        waiter.MapPost("stop", StopWaitingAsync);
    }

    /// <summary>A waiter's id is stored with the sweep, so it may not be just any text.</summary>
    public static string Checked(string waiter) => WaiterId().IsMatch(waiter)
        ? waiter
        : throw new BadInputException("A waiter's id is 16 hexadecimal digits.");

    private static async Task KeepWaitingAsync(
        string id, string waiter, SweepService sweeps, IGrainFactory grains, CancellationToken cancellation)
    {
        var sweep = await sweeps.FindAsync(id, cancellation);
        await grains.Catalog().KeepWaiting(sweep.Id, Checked(waiter));
    }

    private static async Task<string> StopWaitingAsync(
        string id, string waiter, bool cancel, SweepService sweeps, IGrainFactory grains)
    {
        // The command may be gone before the answer, and what it asked for still holds.
        var sweep = await sweeps.FindAsync(id, CancellationToken.None);
        var fate = await grains.Catalog().StopWaiting(sweep.Id, Checked(waiter), cancel);
        return fate.ToString();
    }

    [GeneratedRegex(@"^[0-9a-f]{16}\z")]
    private static partial Regex WaiterId();
}
