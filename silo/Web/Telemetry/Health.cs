using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>The probes. Neither asks the store: restarting a silo, or taking all of them out of service, would not bring it back.</summary>
internal static class Health
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        routes.MapMethods("/healthz", methods, () => "healthy\n").WithMetadata(Openness.ToAll);
        routes.MapMethods("/readyz", methods, (ISiloStatusOracle silo, Occupancy occupancy) =>
            occupancy.IsDraining ? NotReady("draining")
            : silo.CurrentStatus != SiloStatus.Active ? NotReady("not active")
            : Results.Text("ready\n")).WithMetadata(Openness.ToAll);
    }

    private static IResult NotReady(string why) => Results.Text(why + "\n", statusCode: StatusCodes.Status503ServiceUnavailable);
}
