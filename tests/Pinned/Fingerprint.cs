using System.Security.Cryptography;
using System.Text;

namespace FtlOrleans.Tests;

/// <summary>The first 16 hex digits of a SHA-256, as <c>sha256sum</c> prints them.</summary>
internal static class Fingerprint
{
    public static string Of(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..16];

    public static string Of(string text) => Of(Encoding.UTF8.GetBytes(text));
}
