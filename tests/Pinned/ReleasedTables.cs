using System.Text;

namespace FtlOrleans.Tests;

/// <summary>Hashes the four CSV tables, leaving out any column that commit f1dca62 did not have.</summary>
internal static class ReleasedTables
{
    private const string Summary = "point,solver,p,mu,epsilon,a,nu,sigma2,knudsen,rho,particles,cells,scheme,closure,"
        + "t,replicates,status,mass,mass_se,mean_headway,mean_headway_se,headway_variance,headway_variance_se,"
        + "mean_speed,mean_speed_se,speed_variance,speed_variance_se,local_speed_variance,local_speed_variance_se,"
        + "flux,flux_se,inflow,inflow_se,outflow,outflow_se,variance_reduction,variance_reduction_se,"
        + "flux_change,flux_change_se,precision_met";

    private const string Runs = "point,replicate,t,mass,mean_headway,headway_variance,mean_speed,speed_variance,"
        + "local_speed_variance,flux,inflow,outflow";

    private const string Profiles = "point,t,x,density,density_se,mean_headway,mean_headway_se,"
        + "mean_speed,mean_speed_se,speed_variance,speed_variance_se,flux,flux_se";

    private const string Distributions = "point,t,quantity,lower,upper,probability";

    /// <summary>Those of the summary, the runs, the profiles and the distributions, parted by blanks.</summary>
    public static string Fingerprints(string folder) => string.Join(' ',
        FingerprintOf(Path.Combine(folder, "summary.csv"), Summary),
        FingerprintOf(Path.Combine(folder, "runs.csv"), Runs),
        FingerprintOf(Path.Combine(folder, "profiles.csv"), Profiles),
        FingerprintOf(Path.Combine(folder, "distributions.csv"), Distributions));

    /// <summary>With no new column this is the hash of the file itself: Latin-1 keeps every byte as it is.</summary>
    private static string FingerprintOf(string path, string releasedHeader)
    {
        string[] lines = Encoding.Latin1.GetString(File.ReadAllBytes(path)).Split('\n');
        string[] released = releasedHeader.Split(',');
        bool[] isReleased = [.. lines[0].Split(',').Select(column => released.Contains(column))];

        var kept = lines.Select(line => string.Join(',', line.Split(',').Where((_, column) => isReleased[column])));
        return Fingerprint.Of(Encoding.Latin1.GetBytes(string.Join('\n', kept)));
    }
}
