using FtlOrleans.Tests;

namespace FtlOrleans.Bench;

/// <summary>How soon work resumes after each kind of lost packets, on three silos with a host each.</summary>
internal static class PartialFaults
{
    private const double TargetSeconds = 30;

    /// <summary>Names the faults to try, where not all: FAULTS=Redis bench/run faults</summary>
    private static readonly string Wanted = Environment.GetEnvironmentVariable("FAULTS") ?? "";

    private static readonly Fault[] Faults =
    [
        new("link of the coordinator", Stops: 1, CutOneLink),
        new("link from the coordinator", Stops: 1, trial => trial.Network.Cut(trial.Coordinator, trial.Second)),
        new("link to the coordinator", Stops: 1, trial => trial.Network.Cut(trial.Second, trial.Coordinator)),
        new("link between the others", Stops: 1, trial => trial.Network.CutBothWays(trial.Second, trial.Third)),
        new("both links of a silo", Stops: 1, trial => Isolate(trial, trial.Second)),
        new("both links of the coordinator", Stops: 1, trial => Isolate(trial, trial.Coordinator)),
        new("all three links", Stops: 2, trial => trial.CutSilos()),
        new("Redis for a silo", Stops: 1, trial => trial.Network.Cut(trial.Cluster.RedisHost, trial.Second)),
        new("Redis for the coordinator", Stops: 1, CutCoordinatorFromRedis),
        new("a link, healed after 5 s", Stops: 0, CutOneLink, HealsAfterSeconds: 5),
        new("Redis for all, healed after 60 s", Stops: 0, trial => trial.CutRedis(), HealsAfterSeconds: 60),
        new("everything, healed after 60 s", Stops: 0, CutEverything, HealsAfterSeconds: 60),
    ];

    public static async Task RunAsync(Workbench bench)
    {
        var expected = await EmbeddedTables.ComputeAsync(bench, FaultTrial.Spec);
        foreach (var fault in Faults.Where(fault => fault.Name.Contains(Wanted, StringComparison.Ordinal)))
        {
            double[] seconds = new double[Workbench.Rounds];
            int[] stopped = new int[Workbench.Rounds];
            for (int round = 0; round < Workbench.Rounds; round++)
            {
                using var trial = await FaultTrial.BeginAsync([Workbench.Ftl]);
                fault.Strike(trial);
                if (fault.HealsAfterSeconds > 0)
                {
                    await Task.Delay(TimeSpan.FromSeconds(fault.HealsAfterSeconds));
                    trial.Network.HealAll();
                }

                seconds[round] = await trial.ResumedAsync(fault.Stops) - fault.HealsAfterSeconds;
                expected.RequireSameIn(await trial.FinishAsync());
                stopped[round] = trial.Cluster.Gone.Length;
            }

            new Figure($"{fault.Name} ({string.Join(", ", stopped)} stopped), s", seconds).AtMost(TargetSeconds);
        }
    }

    private static void CutOneLink(FaultTrial trial) => trial.Network.CutBothWays(trial.Coordinator, trial.Second);

    private static void CutCoordinatorFromRedis(FaultTrial trial) =>
        trial.Network.Cut(trial.Coordinator, trial.Cluster.RedisHost);

    private static void Isolate(FaultTrial trial, int host)
    {
        foreach (int other in Enumerable.Range(0, trial.Cluster.Silos.Length).Except([host]))
        {
            trial.Network.CutBothWays(host, other);
        }
    }

    private static void CutEverything(FaultTrial trial)
    {
        trial.CutSilos();
        trial.CutRedis();
    }

    /// <param name="Name">What is cut.</param>
    /// <param name="Stops">How many silos must stop before the work counts as resumed.</param>
    /// <param name="Strike">Cuts it.</param>
    /// <param name="HealsAfterSeconds">0 for never. The time is counted from the healing, if there is one.</param>
    private sealed record Fault(string Name, int Stops, Action<FaultTrial> Strike, int HealsAfterSeconds = 0);
}
