using System.CommandLine;
using System.Text.Json;
using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

/// <summary>A command about one sweep that has been submitted.</summary>
internal abstract class SweepCommand : FtlCommand
{
    private readonly Argument<string> id = new("ID") { Description = "The sweep's id, or as much of its start as is unique." };

    protected SweepCommand(string name, string description, string example)
        : base(name, description, example)
    {
        Add(id);
        Add(StoreOptions.Data);
        Add(StoreOptions.Cluster);
    }

    protected sealed override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var session = await Session.OpenAsync(parsed, cancellation);
        return await RunAsync(parsed, session, await session.Sweeps.StatusAsync(parsed.GetRequiredValue(id), cancellation), cancellation);
    }

    protected abstract Task<int> RunAsync(ParseResult parsed, Session session, SweepStatus sweep, CancellationToken cancellation);
}

internal sealed class StatusCommand : SweepCommand
{
    private readonly Option<bool> json = new("--json") { Description = "Print JSON." };

    public StatusCommand()
        : base("status", "Show one sweep's progress.", "ftl status 3fa9 --json") => Add(json);

    protected override Task<int> RunAsync(ParseResult parsed, Session session, SweepStatus sweep, CancellationToken cancellation)
    {
        if (parsed.GetValue(json))
        {
            Terminal.Json(writer => JsonSerializer.Serialize(writer, sweep, SweepJson.Default.SweepStatus));
        }
        else
        {
            string[] progress = sweep.State == SweepState.Running ? [SweepText.Progress([sweep])] : [];
            Array.ForEach([SweepText.Outcome(sweep), .. progress, .. SweepText.Failures(sweep)], Terminal.Line);
        }

        return Task.FromResult(ExitCode.Done);
    }
}

internal sealed class WatchCommand() : SweepCommand("watch", "Follow a sweep until it ends. Ctrl-C leaves it running.", "ftl watch 3fa9")
{
    protected override async Task<int> RunAsync(ParseResult parsed, Session session, SweepStatus sweep, CancellationToken cancellation) =>
        Export.Conclude((await session.FollowAsync([sweep.Id], resume: false, cancellation))[0], parsed.GetValue(Cli.Quiet));
}

internal sealed class ResultsCommand : SweepCommand
{
    private readonly Option<bool> wait =
        new("--wait") { Description = "Wait for the sweep's end first. An interrupted one is computed here." };

    public ResultsCommand()
        : base("results", "Write what a sweep has finished so far.", "ftl results 3fa9 --out results --wait") =>
        Array.ForEach([Export.Out, Export.Format, wait, StoreOptions.Workers], (Option option) => Add(option));

    protected override async Task<int> RunAsync(ParseResult parsed, Session session, SweepStatus sweep, CancellationToken cancellation)
    {
        var export = Export.Open(parsed);
        if (parsed.GetValue(wait))
        {
            await session.FollowAsync([sweep.Id], resume: true, cancellation);
        }

        var data = await session.Sweeps.OpenAsync(sweep.Id, cancellation);
        int code = Export.Conclude(data.Status, parsed.GetValue(Cli.Quiet));
        await export.WriteAsync(data, cancellation);

        // Asking for what a cancelled sweep has finished is no interruption; waiting for all of it is.
        return code == ExitCode.Interrupted && !parsed.GetValue(wait) ? ExitCode.Done : code;
    }
}

internal sealed class CancelCommand() : SweepCommand("cancel", "Stop a sweep. Its finished runs are kept.", "ftl cancel 3fa9")
{
    protected override async Task<int> RunAsync(ParseResult parsed, Session session, SweepStatus sweep, CancellationToken cancellation)
    {
        Terminal.Line(
            SweepText.Outcome(sweep.State == SweepState.Running ? await session.Sweeps.CancelAsync(sweep.Id, cancellation) : sweep));
        return ExitCode.Done;
    }
}

internal sealed class DeleteCommand()
    : SweepCommand("delete", "Remove a sweep, and the stored runs that no other sweep uses.", "ftl delete 3fa9")
{
    protected override async Task<int> RunAsync(ParseResult parsed, Session session, SweepStatus sweep, CancellationToken cancellation)
    {
        await session.Sweeps.DeleteAsync(sweep.Id, cancellation);
        Terminal.Line($"Sweep {sweep.Id} ({sweep.Name}) is deleted.");
        return ExitCode.Done;
    }
}
