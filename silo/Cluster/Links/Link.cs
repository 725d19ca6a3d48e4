using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// How the probes of one host have fared. Silence is counted in probes and not in seconds, so a silo that was itself
/// frozen does not wake up blaming the others.
/// </summary>
internal sealed class Link
{
    /// <summary>After this many probes without an answer, a link counts as broken.</summary>
    public const int BrokenAfter = 3;

    private int silence;
    private LinkReport? unreadReport;

    /// <summary>The probes sent since the last answer. An answer counts however late it is.</summary>
    public int Silence => Volatile.Read(ref silence);

    public bool IsBroken => Silence >= BrokenAfter;

    public bool HasEverAnswered { get; private set; }

    /// <summary>What the host last said of its own links. The store says nothing.</summary>
    public LinkReport? Report { get; private set; }

    /// <summary>The round of the last probe.</summary>
    public long LastProbed { get; private set; }

    public void OnProbe(long round)
    {
        LastProbed = round;
        Interlocked.Increment(ref silence);
    }

    public void OnAnswer(LinkReport? report)
    {
        HasEverAnswered = true;
        Report = report;
        Volatile.Write(ref unreadReport, report);
        Volatile.Write(ref silence, 0);
    }

    /// <summary>The report that has come since the last call, if one has.</summary>
    public LinkReport? TakeFreshReport() => Interlocked.Exchange(ref unreadReport, null);
}
