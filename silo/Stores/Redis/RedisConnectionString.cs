using System.Globalization;
using System.Net;
using FtlOrleans.Contracts;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>Reads a Redis connection string or URL. No error quotes it, since any part may be a password.</summary>
internal static class RedisConnectionString
{
    private const int DefaultPort = 6379;

    public static ConfigurationOptions Parse(string text)
    {
        var options = TryRead(text);
        if (options is null || options.EndPoints.Count == 0 || !options.EndPoints.All(IsHost) || !HostsComeFirst(text))
        {
            throw new BadInputException("--cluster is not a Redis connection string. Give HOST:PORT, with options "
                + "after commas as in 'redis.example:6379,ssl=true', or a redis:// or rediss:// URL. "
                + "A password is best put in FTL_REDIS_PASSWORD.");
        }

        options.SetDefaultPorts();
        return options;
    }

    /// <summary>The word in <c>redis://WORD@HOST</c>. By the standard it is a user, to redis-cli a password.</summary>
    public static string? LoneLogin(string text) =>
        IsUrl(text) && new Uri(text).UserInfo is { Length: > 0 } login && !login.Contains(':')
            ? Uri.UnescapeDataString(login)
            : null;

    /// <summary>The hosts and ports alone, for messages.</summary>
    public static string Hosts(ConfigurationOptions options) => string.Join(", ", options.EndPoints.Select(Describe));

    private static string? Describe(EndPoint host) =>
        host is DnsEndPoint named ? $"{named.Host}:{named.Port}" : host.ToString();

    private static bool IsUrl(string text) => text.Split(',')[0].Contains("://", StringComparison.Ordinal);

    private static ConfigurationOptions? TryRead(string text)
    {
        try
        {
            return IsUrl(text) ? FromUrl(new Uri(text)) : ConfigurationOptions.Parse(text);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
        {
            return null;
        }
    }

    /// <summary>
    /// Whether only options follow the password. The rest of a password with a comma in it would be taken for another
    /// host, and be looked up and printed.
    /// </summary>
    private static bool HostsComeFirst(string text) => text
        .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        .SkipWhile(part => !part.StartsWith("password", StringComparison.OrdinalIgnoreCase))
        .All(part => part.Contains('='));

    private static bool IsHost(EndPoint host) =>
        host is not DnsEndPoint named || Uri.CheckHostName(named.Host) != UriHostNameType.Unknown;

    private static ConfigurationOptions? FromUrl(Uri url)
    {
        if (url.Scheme is not ("redis" or "rediss") || url.Query + url.Fragment != "")
        {
            return null;
        }

        // Either USER:PASSWORD or a password alone.
        string[] login = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        string user = login.Length == 2 ? login[0] : "";
        string password = login[^1];
        string database = url.AbsolutePath.Trim('/');
        return new ConfigurationOptions
        {
            EndPoints = { { url.IdnHost, url.IsDefaultPort ? DefaultPort : url.Port } },
            Ssl = url.Scheme == "rediss",
            User = user == "" ? null : user,
            Password = password == "" ? null : password,
            DefaultDatabase = database == "" ? null : ushort.Parse(database, CultureInfo.InvariantCulture),
        };
    }
}
