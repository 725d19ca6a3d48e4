using System.CommandLine;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Client;

/// <summary><c>ftl copy</c> merges sweeps, with their finished runs, from one store into another.</summary>
internal sealed class CopyCommand : FtlCommand
{
    private readonly Argument<string[]> ids = new("ID")
    {
        Description = "The sweeps to copy, by id or name [default: all].",
    };

    private readonly Option<string> from = new("--from")
    {
        Description = "A store's folder, a Redis as HOST:PORT or redis://…, or a silo's http(s):// address.",
        HelpName = "STORE",
        Required = true,
    };

    private readonly Option<string> to = new("--to")
    {
        Description = "The same. What it holds is kept, and a folder is made if need be.",
        HelpName = "STORE",
        Required = true,
    };

    public CopyCommand()
        : base("copy", "Copy sweeps with their finished runs to another store. It is safe to interrupt and repeat.",
            "ftl copy --from 127.0.0.1:6379 --to backup")
    {
        Add(ids);
        AddOptions(from, to);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        try
        {
            return await OpenAndCopyAsync(parsed, cancellation);
        }
        catch (TimeoutException silence) when (StoreSilence.CauseOf(silence) is { } cause)
        {
            throw new InfrastructureException($"{cause}. When it is back, the same command goes on.");
        }
        catch (InfrastructureException failure)
        {
            // A folder's advice names the flag of the other commands.
            throw new InfrastructureException(failure.Message.Replace($" with {StoreFlags.Data.Name}", ""), failure);
        }
    }

    private async Task<int> OpenAndCopyAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string fromTyped = parsed.GetRequiredValue(from);
        string toTyped = parsed.GetRequiredValue(to);
        if (fromTyped == toTyped)
        {
            throw new BadInputException("--from and --to are the same store. Name two.");
        }

        await using var fromEnd = CopyEnd.Of(from.Name, fromTyped);
        await using var toEnd = CopyEnd.Of(to.Name, toTyped);
        var source = await fromEnd.OpenSourceAsync().WaitAsync(cancellation);
        var sweeps = await ChooseAsync(source, parsed.GetValue(ids) ?? []).WaitAsync(cancellation);
        if (sweeps.Length == 0)
        {
            Terminal.Note($"There are no sweeps in {fromEnd.Name}.");
            return ExitCode.Done;
        }

        var target = await toEnd.OpenTargetAsync().WaitAsync(cancellation);
        try
        {
            return await CopyAsync(source, target, sweeps, parsed.GetValue(Cli.Quiet), cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Terminal.Note($"The copy is unfinished. {toEnd.Name} keeps what it got, and the same command goes on.");
            throw;
        }
    }

    private static async Task<SweepStatus[]> ChooseAsync(IArchive source, string[] idsOrNames)
    {
        var sweeps = idsOrNames.Length == 0 ? await source.List() : await Task.WhenAll(idsOrNames.Select(source.Find));
        return [.. sweeps.DistinctBy(sweep => sweep.Id)];
    }

    private static async Task<int> CopyAsync(
        IArchive source, ICopyTarget target, SweepStatus[] sweeps, bool quiet, CancellationToken cancellation)
    {
        int code = ExitCode.Done;
        foreach (var (index, sweep) in sweeps.Index())
        {
            var copy = new SweepCopy(source, target, sweep);
            string? problem;
            using (var progress = new ProgressLine(quiet))
            {
                string place = sweeps.Length > 1 ? $"Sweep {index + 1:N0} of {sweeps.Length:N0}: " : "";
                problem = await copy.RunAsync(() => ShowProgress(progress, place, copy.Finished, sweep), cancellation);
            }

            string counts = $"{copy.Copied:N0} runs written, {copy.Held:N0} there already";
            if (problem is null)
            {
                Terminal.Line($"Sweep {sweep.Id} ({sweep.Name}) is copied: {counts}.");
            }
            else
            {
                Terminal.Note($"Sweep {sweep.Id} ({sweep.Name}) is not copied whole: {counts}. {problem}");
                code = ExitCode.Failed;
            }
        }

        return code;
    }

    private static void ShowProgress(ProgressLine progress, string place, long finished, SweepStatus sweep)
    {
        // A running sweep finishes more while it is being copied.
        long total = Math.Max(finished, sweep.Runs.Done);
        double share = finished / (double)Math.Max(1, total);
        progress.Show(share, $"{place}{finished:N0} of {total:N0} runs ({Math.Floor(100 * share)}%)");
    }
}
