using FtlOrleans.Tests;

namespace FtlOrleans.Bench;

/// <summary>Strikes a cluster every few seconds, and starts its silos again as a supervisor would.</summary>
/// <param name="cluster">A cluster that has started.</param>
/// <param name="seed">Decides the faults, their hosts and the pauses between them.</param>
internal sealed class RandomFaults(NetworkedCluster cluster, int seed)
{
    private const int ShortestGapMilliseconds = 2000;
    private const int LongestGapMilliseconds = 6000;

    /// <summary>Some pauses end before the silo is evicted, and some after.</summary>
    private const int LongestPauseMilliseconds = 15_000;

    private readonly Random random = new(seed);
    private readonly List<Task> pauses = [];

    /// <summary>How many faults of each kind there have been.</summary>
    public SortedDictionary<string, int> Counts { get; } = [];

    public int Restarts { get; private set; }

    /// <summary>Returns with every link healed and every silo awake.</summary>
    public async Task StrikeUntilAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            await Task.Delay(random.Next(ShortestGapMilliseconds, LongestGapMilliseconds), CancellationToken.None);
            RestartStoppedSilos();
            string kind = await StrikeAsync();
            Counts[kind] = Counts.GetValueOrDefault(kind) + 1;
        }

        cluster.Network.HealAll();
        await Task.WhenAll(pauses);
        RestartStoppedSilos();
    }

    private void RestartStoppedSilos()
    {
        foreach (int host in cluster.Gone)
        {
            cluster.StartSilo(host);
            Restarts++;
        }
    }

    private async Task<string> StrikeAsync()
    {
        int hosts = cluster.RedisHost + 1;
        int silo = random.Next(cluster.Silos.Length);
        int otherHost = (silo + random.Next(1, hosts)) % hosts;
        switch (random.Next(8))
        {
            case 0:
                cluster.Silos[silo].Kill();
                return "kill";
            case 1:
                pauses.Add(PauseAsync(cluster.Silos[silo], random.Next(LongestPauseMilliseconds)));
                return "pause";
            case 2 or 3:
                cluster.Network.CutBothWays(silo, otherHost);
                return "cut";
            case 4:
                cluster.Network.Cut(otherHost, silo);
                return "cut one way";
            case 5 or 6:
                cluster.Network.HealAll();
                return "heal";
            default:
                await cluster.RestartRedisAsync();
                return "restart Redis";
        }
    }

    private static async Task PauseAsync(HostProcess silo, int milliseconds)
    {
        silo.Signal("STOP");
        await Task.Delay(milliseconds);
        silo.Signal("CONT");
    }
}
