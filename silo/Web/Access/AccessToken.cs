using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace FtlOrleans.Silo;

/// <summary>The silo's token, and the sessions that signing in with it opens.</summary>
internal sealed class AccessToken(string? secret)
{
    public static readonly TimeSpan SessionLength = TimeSpan.FromHours(12);

    private readonly byte[] key = Hash(secret ?? "");

    public bool IsSet => secret is not null;

    public bool Matches(string? offered) =>
        IsSet && CryptographicOperations.FixedTimeEquals(Hash(offered?.Trim() ?? ""), key);

    /// <summary>A signed time of expiry. Every silo with the token accepts it, with no state to share.</summary>
    public string SessionUntil(DateTimeOffset end) => Signed(end.ToUnixTimeSeconds());

    /// <summary>Whether the cookie holds what <see cref="SessionUntil"/> gave, and has not expired.</summary>
    public bool IsSession(string? cookie, DateTimeOffset now)
    {
        if (!IsSet || cookie is null)
        {
            return false;
        }

        string claimedEnd = cookie.Split('.')[0];
        return long.TryParse(claimedEnd, NumberStyles.None, CultureInfo.InvariantCulture, out long end)
            && end > now.ToUnixTimeSeconds()
            && CryptographicOperations.FixedTimeEquals(Hash(cookie), Hash(Signed(end)));
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private string Signed(long end)
    {
        byte[] signature = HMACSHA256.HashData(key, Encoding.UTF8.GetBytes($"ftl session {end}"));
        return $"{end}.{Convert.ToHexStringLower(signature)}";
    }
}
