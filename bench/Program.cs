using FtlOrleans.Bench;

// The two halves that must run in a process of their own.
switch (args)
{
    case [Kernel.Flag]:
        Console.WriteLine(Kernel.NanosecondsPerCollision());
        return 0;
    case [Sweeps.PlainFlag, var spec]:
        Console.WriteLine(Sweeps.PlainSeconds(spec));
        return 0;
}

using var bench = new Workbench();
var parts = new Dictionary<string, Func<Task>>
{
    ["kernel"] = () => Kernel.RunAsync(bench),
    ["sweep"] = () => Sweeps.AgainstPeersAsync(bench),
    ["road"] = () => RoadSweeps.AgainstCAsync(bench),
    ["rule"] = () => OwnRules.AgainstBuiltInAsync(bench),
    ["transport"] = () => Sweeps.AgainstPlainLoopAsync(bench),
    ["large"] = () => Sweeps.OneLargeRunAsync(bench),
    ["tiny"] = () => TinyRuns.RunAsync(bench),
    ["start"] = () => StartUp.RunAsync(bench),
    ["growth"] = () => Growth.RunAsync(bench),
    ["silos"] = () => Silos.TwoAgainstOneAsync(bench),
    ["traffic"] = () => ClusterTraffic.RunAsync(Console.Out),
    ["coordinator"] = () => CoordinatorCost.RunAsync(bench),
    ["copy"] = () => Copying.RunAsync(bench),
    ["faults"] = () => PartialFaults.RunAsync(bench),
    ["soak"] = () => Soak.RunAsync(bench),
    ["update"] = () => RollingUpdate.RunAsync(bench),
    ["page"] = () => Silos.WithOpenPageAsync(bench),
    ["fit"] = () => LargeFit.RunAsync(bench),
    ["pairing"] = () => Pairing.RunAsync(Console.Out),
    ["mesh"] = MeshCoverage.RunAsync,
    ["mesh-cost"] = () => Sweeps.WithMeshCheckAsync(bench),
    ["sensitivity"] = SensitivityCoverage.RunAsync,
    ["sensitivity-cost"] = () => SensitivityCost.RunAsync(bench),
};
if (args.FirstOrDefault(name => !parts.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Name any of: {string.Join(", ", parts.Keys)}.");
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} cores, {Kernel.Width}-bit vectors. "
    + $"Medians of {Workbench.Rounds} alternating rounds, with least and most.");

// These take long, and need the right to make network namespaces.
string[] onlyByName = ["faults", "soak", "update"];
foreach (string name in args.Length > 0 ? args : [.. parts.Keys.Except(onlyByName)])
{
    Console.WriteLine($"\n== {name}");
    await parts[name]();
}

return 0;
