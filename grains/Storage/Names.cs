using System.Security.Cryptography;
using System.Text;

namespace FtlOrleans.Grains;

public static class Names
{
    /// <summary>A name that nothing else has: for a submission, an attempt or a checkpoint. No result depends on it.</summary>
    public static string Fresh() => Random.Shared.GetHexString(16, lowercase: true);

    /// <summary>A sweep's id follows from its canonical spec, so the same command finds its sweep again after a crash.</summary>
    public static string SweepId(SpecRecord spec) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{spec.NumericsVersion}\n{spec.Json}")).AsSpan(0, 6));
}
