using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// The liveness and readiness probes. Neither asks the store: restarting a silo, or taking all of them out of service,
/// would not bring it back.
/// </summary>
internal static class Health
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        routes.MapMethods("/healthz", methods, () => "healthy\n").WithMetadata(RouteAccess.Unchecked);
        routes.MapMethods("/readyz", methods, Readiness).WithMetadata(RouteAccess.Unchecked);
    }

    private static IResult Readiness(ISiloStatusOracle silo, Scheduler scheduler)
    {
        if (scheduler.IsDraining)
        {
            return NotReady("draining");
        }

        return silo.CurrentStatus == SiloStatus.Active ? Results.Text("ready\n") : NotReady("not active");
    }

    private static IResult NotReady(string why) =>
        Results.Text(why + "\n", statusCode: StatusCodes.Status503ServiceUnavailable);
}
