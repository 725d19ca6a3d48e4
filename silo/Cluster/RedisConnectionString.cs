using System.Net;
using FtlOrleans.Contracts;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>Reads what <c>--cluster</c> was given. No error quotes any of it, since any part may be a mistyped password.</summary>
internal static class RedisConnectionString
{
    public static ConfigurationOptions Parse(string typed)
    {
        try
        {
            var options = typed.Split(',')[0].Contains("://", StringComparison.Ordinal)
                ? FromUrl(new(typed)) : ConfigurationOptions.Parse(typed);
            if (options?.EndPoints.Count > 0 && options.EndPoints.All(IsHost) && HostsComeFirst(typed))
            {
                options.SetDefaultPorts();
                return options;
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
        {
        }

        throw new BadInputException("--cluster is not a Redis connection string. Give HOST:PORT, with options after commas as in "
            + "'redis.example:6379,ssl=true', or a redis:// or rediss:// URL. A password is best put in FTL_REDIS_PASSWORD.");
    }

    /// <summary>The hosts and ports alone, for messages.</summary>
    public static string Hosts(ConfigurationOptions options) =>
        string.Join(", ", options.EndPoints.Select(host => host is DnsEndPoint named ? $"{named.Host}:{named.Port}" : host.ToString()));

    /// <summary>The rest of a password with a comma in it would be taken for another host, and be looked up and printed.</summary>
    private static bool HostsComeFirst(string typed) =>
        typed.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .SkipWhile(part => !part.StartsWith("password", StringComparison.OrdinalIgnoreCase)).All(part => part.Contains('='));

    private static bool IsHost(EndPoint host) => host is not DnsEndPoint named || Uri.CheckHostName(named.Host) != UriHostNameType.Unknown;

    private static ConfigurationOptions? FromUrl(Uri url)
    {
        string[] login = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return url.Scheme is not ("redis" or "rediss") || url.Query + url.Fragment != "" ? null : new()
        {
            EndPoints = { { url.IdnHost, url.IsDefaultPort ? 6379 : url.Port } },
            Ssl = url.Scheme == "rediss",
            User = login is [{ Length: > 0 } user, _] ? user : null,
            Password = login[^1] is "" ? null : login[^1],
            DefaultDatabase = url.AbsolutePath.Trim('/') is { Length: > 0 } number ? ushort.Parse(number, provider: null) : null,
        };
    }
}
