using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// One silo's links to the store and to its peers, and what follows from them. Time passes in rounds: in each, the
/// watcher probes the links and collects the answers. What follows is true between the end of one and the next probe.
/// </summary>
internal sealed class LinkHealth
{
    /// <summary>The rounds after which a fault costs a silo. Calls across it have timed out by then.</summary>
    public const int GiveUpAfter = 10;

    /// <summary>Besides those in trouble. So a large cluster's probes grow with its size, not its square.</summary>
    public const int MostProbedInTurn = 16;

    /// <summary>More than the silos' rounds can be out of step.</summary>
    private const int DelayPerFurtherLink = 3;
    private const int MostFurtherLinks = 3;

    /// <summary>A silo that has just started on a busy machine is slow, since it still compiles its code.</summary>
    private const int DelayForFirstAnswer = 10;

    private readonly Dictionary<SiloAddress, Link> peers = [];
    private int roundsWithStore;

    /// <summary>The rounds in which the store has answered a peer, since it last answered this silo.</summary>
    private int roundsAloneWithoutStore;

    public Link Store { get; } = new();

    public IReadOnlyDictionary<SiloAddress, Link> Peers => peers;

    /// <summary>The peers that do not answer, the one silent for longest first.</summary>
    public SiloAddress[] Unreached { get; private set; } = [];

    /// <summary>Whether it lacks the store while others have it, or has lost every link.</summary>
    public bool IsCutOff => roundsAloneWithoutStore >= Link.BrokenAfter
        || (Store.IsBroken && peers.Count > 0 && Unreached.Length == peers.Count);

    /// <summary>Whether it should leave its work to the peers that have the store.</summary>
    public bool MustStepDown => roundsAloneWithoutStore >= GiveUpAfter;

    /// <summary>
    /// The peer to evict now, if any. Both ends of a broken link get here, and the membership table lets only the
    /// first succeed. The more links a silo has lost, the longer it waits, so the worse connected end is evicted.
    /// Rounds without the store do not count: nobody could act in them, and afterwards all would at once.
    /// </summary>
    public SiloAddress? ToEvict
    {
        get
        {
            if (Unreached is not [var longestSilent, ..])
            {
                return null;
            }

            var link = peers[longestSilent];
            int patience = GiveUpAfter
                + (DelayPerFurtherLink * Math.Min(Unreached.Length - 1, MostFurtherLinks))
                + (link.HasEverAnswered ? 0 : DelayForFirstAnswer);
            return Math.Min(link.Silence, roundsWithStore) >= patience ? longestSilent : null;
        }
    }

    /// <summary>All peers in trouble, and those of the others whose turn it is.</summary>
    public SiloAddress[] DueForProbe()
    {
        var inTrouble = peers.ToLookup(peer => peer.Value.Silence > 0 || peer.Value.Report?.Unreached is not null);
        var inTurn = inTrouble[false].OrderBy(peer => peer.Value.LastProbed).Take(MostProbedInTurn);
        return [.. inTrouble[true].Concat(inTurn).Select(peer => peer.Key)];
    }

    /// <param name="activePeers">The other silos that are members now.</param>
    public void EndRound(IReadOnlySet<SiloAddress> activePeers)
    {
        foreach (var gone in peers.Keys.Except(activePeers).ToArray())
        {
            peers.Remove(gone);
        }

        foreach (var silo in activePeers)
        {
            peers.TryAdd(silo, new());
        }

        var broken = peers.Where(peer => peer.Value.IsBroken).OrderByDescending(peer => peer.Value.Silence);
        Unreached = [.. broken.Select(peer => peer.Key)];
        roundsWithStore = Store.IsBroken ? 0 : roundsWithStore + 1;
        CompareStoreWith([.. peers.Values.Select(link => link.TakeFreshReport()).OfType<LinkReport>()]);
    }

    private void CompareStoreWith(LinkReport[] reports)
    {
        bool isAwayForAll = reports.Length > 0 && reports.All(report => report.StoreSilence >= Link.BrokenAfter);
        if (Store.Silence == 0 || isAwayForAll)
        {
            roundsAloneWithoutStore = 0;
        }
        else if (reports.Any(report => report.StoreSilence == 0))
        {
            roundsAloneWithoutStore++;
        }
    }
}
