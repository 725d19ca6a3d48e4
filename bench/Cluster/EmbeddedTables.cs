using FtlOrleans.Tests;

namespace FtlOrleans.Bench;

/// <summary>The tables that an embedded silo makes of a spec, which a cluster must give too.</summary>
internal sealed class EmbeddedTables(string folder)
{
    public static async Task<EmbeddedTables> ComputeAsync(Workbench bench, string spec)
    {
        string folder = bench.Fresh("embedded");
        await bench.RunAsync(
            Workbench.Ftl, ["run", bench.Write("spec.yaml", spec), "--out", folder], ("FTL_DATA", folder));
        return new(folder);
    }

    public void RequireSameIn(string other)
    {
        foreach (string name in NetworkedCluster.Tables)
        {
            if (File.ReadAllText(Path.Combine(folder, name)) != File.ReadAllText(Path.Combine(other, name)))
            {
                throw new InvalidDataException($"The cluster's {name} differs from the embedded silo's.");
            }
        }
    }
}
