using System.Security.Cryptography;
using System.Text;

namespace FtlOrleans.Grains;

/// <summary>Makes the ids of sweeps, submissions, attempts and checkpoints.</summary>
public static class Ids
{
    private const int FreshIdDigits = 16;
    private const int SweepIdBytes = 6;

    /// <summary>A random id that nothing else has. No result depends on it.</summary>
    public static string Fresh() => Random.Shared.GetHexString(FreshIdDigits, lowercase: true);

    /// <summary>A hash of the canonical spec, so that the same command finds its sweep again after a crash.</summary>
    internal static string OfSweep(SpecRecord spec)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{spec.NumericsVersion}\n{spec.Json}"));
        return Convert.ToHexStringLower(hash.AsSpan(0, SweepIdBytes));
    }
}
