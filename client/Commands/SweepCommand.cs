using System.CommandLine;
using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

/// <summary>A command about one sweep that has been submitted.</summary>
internal abstract class SweepCommand : FtlCommand
{
    private readonly Argument<string> id = new("ID")
    {
        Description = "The sweep's id. Its name, or the start of its id, will do if it could mean no other.",
    };

    protected SweepCommand(string name, string description, string example)
        : base(name, description, example)
    {
        Add(id);
        AddOptions(StoreFlags.Data, StoreFlags.Cluster);
    }

    protected sealed override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var store = await StoreClient.OpenAsync(parsed, cancellation);
        var sweep = await store.Sweeps.StatusAsync(parsed.GetRequiredValue(id), cancellation);
        return await RunAsync(parsed, store, sweep, cancellation);
    }

    protected abstract Task<int> RunAsync(
        ParseResult parsed, StoreClient store, SweepStatus sweep, CancellationToken cancellation);
}
