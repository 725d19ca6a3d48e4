using Microsoft.AspNetCore.RateLimiting;

namespace FtlOrleans.Silo;

/// <summary>The kinds of request that may take much memory or time. Only a few of each are served at once.</summary>
internal static class ConcurrencyLimits
{
    public const string Submissions = "submissions";
    public const string Downloads = "downloads";
    public const string Copies = "copies";
    public const string StoreRequests = nameof(StoreRoutes);

    private const int MostQueued = 100;

    public static void Configure(RateLimiterOptions limits)
    {
        limits.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
        Add(limits, Submissions, atOnce: 2);
        Add(limits, Downloads, atOnce: 4);
        Add(limits, Copies, atOnce: 2);
        Add(limits, StoreRequests, atOnce: 8);
    }

    private static void Add(RateLimiterOptions limits, string policy, int atOnce) =>
        limits.AddConcurrencyLimiter(policy, limit =>
        {
            limit.PermitLimit = atOnce;
            limit.QueueLimit = MostQueued;
        });
}
