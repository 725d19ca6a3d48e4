// A user's program that names every member of PublicAPI.Shipped.txt. PackageTests builds it outside the repository.
// Its argument is a silo's address. It compiles against release 0.1.0, and must go on doing so.
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics;

Console.WriteLine($"model: {Traffic.DesiredHeadway(density: 0.5)} {Traffic.Speed(headway: 10, a: 10)}");
double p = Equilibrium.PenetrationFor(reduction: 0.2, density: 0.5, a: 10)!.Value;
Console.WriteLine($"reduction: {Equilibrium.VarianceReduction(density: 0.5, p: p, a: 10):F3}");
double speed = Equilibrium.MeanSpeed(density: 0.5, p: p, a: 10);
Console.WriteLine($"flux over speed: {Equilibrium.Flux(density: 0.5, p: p, a: 10) / speed:F3}");
Console.WriteLine($"speeds vary: {Equilibrium.SpeedVariance(density: 0.5, p: p, a: 10) > 0}");

File.WriteAllText("consumer.yaml", "{name: mine, solver: homogeneous, rho: 0.5, p: [0, 1], replicates: 2, times: 1}");
var spec = SweepSpec.Parse(text: SweepSpec.Load(path: "consumer.yaml").ToJson(), source: "json");
Console.WriteLine($"spec: {spec.Name} {spec.Points} {spec.Runs} {spec.Warnings.Count}");
try
{
    SweepSpec.Parse("{solver: homogeneous, rho: 0.5, p: 7}");
}
catch (BadInputException refusal)
{
    Console.WriteLine($"problems: {refusal.Problems.Count}");
}

string? token = Environment.GetEnvironmentVariable("FTL_TOKEN");
using var client = new SweepClient(address: new Uri(args[0]), token: token);
string id = (await client.SubmitAsync(spec: spec, cancellationToken: default)).Id;
await client.WaitAsync(id: id, progress: new Progress<SweepStatus>(), cancellationToken: default);
var status = await client.StatusAsync(id: id, cancellationToken: default);
Console.WriteLine($"sweep: {status.State} {status.Runs.Done}");
Console.WriteLine($"listed: {(await client.ListAsync(cancellationToken: default)).Any(sweep => sweep.Id == id)}");
using var summary = new MemoryStream();
await client.DownloadAsync(id: id, file: "summary.csv", destination: summary, cancellationToken: default);
Console.WriteLine($"downloaded: {summary.Length > 0}");
await client.CancelAsync(id: id, cancellationToken: default);
await client.DeleteAsync(id: id, cancellationToken: default);
try
{
    // The silo does not speak TLS.
    using var mistaken = new SweepClient(new Uri(args[0].Replace("http:", "https:")));
    await mistaken.ListAsync();
}
catch (InfrastructureException)
{
    Console.WriteLine("unreachable");
}

var runs = new RunCounts
{
    Total = status.Runs.Total,
    Computed = status.Runs.Computed,
    Reused = status.Runs.Reused,
    Failed = status.Runs.Failed,
    Running = status.Runs.Running,
};
var copy = new SweepStatus
{
    Id = status.Id,
    Name = status.Name,
    State = status.State,
    Submitted = status.Submitted,
    NumericsVersion = status.NumericsVersion,
    Points = status.Points,
    PointsDone = status.PointsDone,
    Runs = runs,
    Collisions = status.Collisions,
    Seconds = status.Seconds,
    SecondsLeft = status.SecondsLeft,
    Waiting = status.Waiting,
    Failures = status.Failures,
};
var failure = new RunFailure(Point: 1, Replicate: 2, Cause: "why");
var (point, replicate, cause) = failure;
var rebuilt = failure with { Point = point, Replicate = replicate, Cause = cause };
Console.WriteLine($"failure: {rebuilt.Point} {rebuilt.Replicate} {rebuilt.Cause}");
Console.WriteLine($"equal: {runs == status.Runs with { }} {copy == copy with { }} {rebuilt == failure}");
Console.WriteLine($"unequal: {runs != status.Runs} {copy != copy with { }} {rebuilt != failure}");
Console.WriteLine($"alike: {runs.Equals(status.Runs)} {copy.Equals(copy with { })} {rebuilt.Equals(failure)}");
SweepState[] states = [SweepState.Running, SweepState.Done, SweepState.Failed, SweepState.Cancelled];
Console.WriteLine($"states: {string.Join(' ', states.Select(state => (int)state))}");
