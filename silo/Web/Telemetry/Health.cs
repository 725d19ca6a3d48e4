using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// The liveness and readiness probes. Neither fails while the store is away for every silo: restarting them, or taking
/// all of them out of service, would not bring it back.
/// </summary>
internal static class Health
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        routes.MapMethods("/healthz", methods, () => "healthy\n").WithMetadata(RouteAccess.Unchecked);
        routes.MapMethods("/readyz", methods, Readiness).WithMetadata(RouteAccess.Unchecked);
    }

    private static IResult Readiness(ISiloStatusOracle silo, Scheduler scheduler, UnreachableHosts hosts)
    {
        if (scheduler.IsDraining)
        {
            return NotReady("draining");
        }

        if (hosts.IsCutOff)
        {
            // This route needs no token, so it names no host.
            return NotReady("cut off from the store");
        }

        return silo.CurrentStatus == SiloStatus.Active ? Results.Text("ready\n") : NotReady("not active");
    }

    private static IResult NotReady(string why) =>
        Results.Text(why + "\n", statusCode: StatusCodes.Status503ServiceUnavailable);
}
