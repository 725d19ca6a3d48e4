using System.CommandLine;
using System.Text.Json;
using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

/// <summary><c>ftl status</c> shows one sweep's progress.</summary>
internal sealed class StatusCommand : SweepCommand
{
    private readonly Option<bool> json = new("--json") { Description = "Print JSON." };

    public StatusCommand()
        : base("status", "Show one sweep's progress.", "ftl status 3fa9 --json") => Add(json);

    protected override Task<int> RunAsync(
        ParseResult parsed, StoreClient store, SweepStatus sweep, CancellationToken cancellation)
    {
        if (parsed.GetValue(json))
        {
            Terminal.Json(writer => JsonSerializer.Serialize(writer, sweep, SweepJson.Default.SweepStatus));
            return Task.FromResult(ExitCode.Done);
        }

        Terminal.Line(SweepText.Outcome(sweep));
        if (sweep.State == SweepState.Running)
        {
            Terminal.Line(SweepText.Progress([sweep]));
        }

        Terminal.Lines(SweepText.Failures(sweep));
        return Task.FromResult(ExitCode.Done);
    }
}
