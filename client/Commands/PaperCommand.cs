using System.CommandLine;
using FtlOrleans.Input;
using FtlOrleans.Reports;

namespace FtlOrleans.Client;

/// <summary><c>ftl paper</c> recomputes the paper's figures.</summary>
internal sealed class PaperCommand : FtlCommand
{
    private readonly Option<string> output = new("--out", "-o")
    {
        Description = "The folder for the figures and their page [default: paper].",
        HelpName = "DIR",
    };

    private readonly Option<bool> quick = new("--quick") { Description = "Use a tenth of the paper's particles." };

    private readonly Option<string> edited = new("--specs")
    {
        Description = "A folder of edited specs, such as paper/specs. Those that it lacks stay the built-in ones.",
        HelpName = "DIR",
    };

    public PaperCommand()
        : base("paper", "Recompute the paper's ten figures, and say where they bear it out.",
            "ftl paper --quick --out paper") =>
        AddOptions(output, quick, edited, StoreFlags.Workers, StoreFlags.Data, StoreFlags.Cluster);

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = StoreFlags.Read(parsed);
        bool quiet = parsed.GetValue(Cli.Quiet);
        var specs = PaperSpecs.Load(HomeFolder.Expand(parsed.GetValue(edited)), parsed.GetValue(quick));
        Terminal.Warn(specs.SelectMany(spec => spec.Spec.Warnings));
        var folder = OutputFolder.Open(parsed.GetValue(output) ?? "paper");
        var copies = OutputFolder.Open(folder.PathOf("specs"));
        string differing = string.Join(", ", PaperSpecs.Copy(specs, copies));
        if (differing != "")
        {
            Terminal.Warn($"{copies.Path} holds other versions of {differing}, which are kept but not used. "
                + $"To use them, add --specs {copies.Path}");
        }

        await using var store = await StoreClient.OpenAsync(settings, quiet, cancellation);
        var sweeps = await store.RunAsync([.. specs.Select(spec => spec.Spec)], cancellation);
        int code = sweeps.Max(sweep => SweepOutcome.Report(sweep.Status, quiet: true));
        if (code == ExitCode.Interrupted)
        {
            return code;
        }

        var report = await PaperReport.ReadAsync(specs, sweeps, cancellation);
        report.Write(folder, parsed.GetValue(quick), cancellation);
        PrintFigures(report);
        Terminal.Warn(report.Gaps);
        if (!quiet)
        {
            Terminal.Note($"{sweeps.Sum(sweep => sweep.Status.Runs.Computed):N0} runs computed, "
                + $"{sweeps.Sum(sweep => sweep.Status.Runs.Reused):N0} reused. "
                + $"Open {folder.PathOf(PaperReport.PageName)} for the figures and what they show.");
        }

        return code;
    }

    private static void PrintFigures(PaperReport report)
    {
        List<string[]> rows = [["figure", "shows", "against the paper"]];
        foreach (var figure in report.Figures)
        {
            string verdict = figure.Departures.Count > 0 ? "we differ" : "no difference found";
            rows.Add([$"{figure.Number}", figure.Title, verdict]);
        }

        Terminal.Table(rows);
    }
}
