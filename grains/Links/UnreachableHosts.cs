namespace FtlOrleans.Grains;

/// <summary>Which hosts are out of reach now. A cluster's hosting keeps it up to date, and elsewhere none is.</summary>
public sealed class UnreachableHosts
{
    /// <summary>
    /// Null while all is well. Else one fault that this silo or another has had for some seconds, such as
    /// "the silo at 10.0.0.1:11111 cannot reach Redis at 10.0.0.9:6379".
    /// </summary>
    public string? Why { get; set; }

    /// <summary>Whether this silo has lost the store, and the fault seems to be its own.</summary>
    public bool IsCutOff { get; set; }

    /// <summary>What this silo tells others that ask.</summary>
    public LinkReport Own { get; set; } = new(StoreSilence: 0, Unreached: null, MembershipVersion: 0);
}

/// <summary>How one silo's links stand.</summary>
/// <param name="StoreSilence">How many of its probes in a row the store has not answered.</param>
/// <param name="Unreached">The hosts that it cannot reach, in words, or null.</param>
/// <param name="MembershipVersion">The latest list of silos that it knows.</param>
[GenerateSerializer, Immutable, Alias("link-report")]
public sealed record LinkReport(int StoreSilence, string? Unreached, long MembershipVersion);
