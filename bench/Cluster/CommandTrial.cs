using FtlOrleans.Tests;

namespace FtlOrleans.Bench;

/// <summary>Tries one release's commands on a cluster of another. Each must work, or say to upgrade.</summary>
internal sealed class CommandTrial(NetworkedCluster cluster, string ftl)
{
    private const string Small = "solver: homogeneous\nrho: 0.5\nparticles: 256\n";

    /// <param name="name">Says who meets whom.</param>
    /// <param name="host">The host of the silo that is asked over HTTP.</param>
    public async Task RunAsync(string name, int host)
    {
        foreach (var (way, address) in new[] { ("Redis", cluster.RedisAddress), ("HTTP", NetworkedCluster.Pages) })
        {
            // Both releases take a submission over HTTP alike, so there is always a sweep to ask about.
            await File.WriteAllTextAsync(cluster["small.yaml"], Small);
            var submission = await cluster.RunAsync(
                host, [Workbench.Ftl, "run", "small.yaml", "--detach", "--cluster", NetworkedCluster.Pages]);
            string id = submission.Output.Trim();
            string[][] commands =
            [
                ["run", "small.yaml", "--out", "small"],
                ["plan", "small.yaml"],
                ["list"],
                ["status", id],
                ["results", id, "--wait", "--out", "small"],
                ["cancel", id],
                ["delete", id],
            ];
            List<string> refused = [];
            foreach (string[] command in commands)
            {
                if (!await WorksAsync(host, [ftl, .. command, "--cluster", address]))
                {
                    refused.Add(command[0]);
                }
            }

            await RequireRefusalOfUnknownIdAsync(host, address);
            string verdict = refused.Count == 0 ? "all work" : $"{string.Join(", ", refused)} say to upgrade";
            Console.WriteLine($"  {name}, through {way}: of {commands.Length} commands, {verdict}.");
        }
    }

    private async Task<bool> WorksAsync(int host, string[] command)
    {
        var outcome = await cluster.RunAsync(host, command);
        if (outcome.ExitCode != 0 && !outcome.Error.Contains("upgrade", StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidOperationException($"{string.Join(' ', command)} failed:\n{outcome.Error}\n{cluster}");
        }

        return outcome.ExitCode == 0;
    }

    /// <summary>Errors cross the wire too.</summary>
    private async Task RequireRefusalOfUnknownIdAsync(int host, string address)
    {
        var outcome = await cluster.RunAsync(host, [ftl, "status", "ffff", "--cluster", address]);
        if (outcome.ExitCode != 2 || !outcome.Error.StartsWith("No sweep has an id", StringComparison.Ordinal))
        {
            throw new InvalidOperationException($"An unknown id gave exit code {outcome.ExitCode}:\n{outcome.Error}");
        }
    }
}
