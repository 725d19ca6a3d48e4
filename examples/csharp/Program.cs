// Submits a sweep to a silo, waits for it and saves its summary.
// Start a silo with `ftl silo`, and pass the address that it prints.
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics;

if (args is not [var typed] || !Uri.TryCreate(typed, UriKind.Absolute, out var address))
{
    Console.Error.WriteLine("Give a silo's address, such as http://127.0.0.1:8080");
    return 2;
}

// The p that the paper's equilibrium asks for, to be checked with particles.
double? p = Equilibrium.PenetrationFor(reduction: 0.2, density: 0.5);
var spec = SweepSpec.Parse(FormattableString.Invariant(
    $"{{name: from-csharp, solver: homogeneous, rho: 0.5, p: [0, {p}], times: 10}}"));

using var client = new SweepClient(address, Environment.GetEnvironmentVariable("FTL_TOKEN"));
var submitted = await client.SubmitAsync(spec);
var ended = await client.WaitAsync(submitted.Id);

await using var summary = File.Create("summary.csv");
await client.DownloadAsync(ended.Id, "summary.csv", summary);
Console.WriteLine($"{ended.State}: {ended.Runs.Done} of {ended.Runs.Total} runs are in summary.csv");
return ended.State == SweepState.Done ? 0 : 1;
