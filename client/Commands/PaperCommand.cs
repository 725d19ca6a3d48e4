using System.CommandLine;
using FtlOrleans.Reports;

namespace FtlOrleans.Client;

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
        : base("paper", "Recompute the paper's ten figures, and say where they bear it out.", "ftl paper --quick --out paper") =>
        Array.ForEach([output, quick, edited, StoreOptions.Workers, StoreOptions.Data, StoreOptions.Cluster],
            (Option option) => Add(option));

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (settings, quiet) = (StoreOptions.Read(parsed), parsed.GetValue(Cli.Quiet));
        var specs = PaperSpecs.Load(parsed.GetValue(edited), parsed.GetValue(quick));
        specs.SelectMany(spec => spec.Spec.Warnings).ToList().ForEach(Terminal.Warn);
        var folder = OutputFolder.Open(parsed.GetValue(output) ?? "paper");
        var copies = OutputFolder.Open(folder.PathOf("specs"));
        if (PaperSpecs.Copy(specs, copies) is [_, ..] differing)
        {
            Terminal.Warn($"{copies.Path} holds other versions of {string.Join(", ", differing)}, which are kept but not used. "
                + $"To use them, add --specs {copies.Path}");
        }

        await using var session = await Session.OpenAsync(settings, quiet, cancellation);
        var sweeps = await session.RunAsync([.. specs.Select(spec => spec.Spec)], cancellation);
        int code = sweeps.Max(sweep => Export.Conclude(sweep.Status, quiet: true));
        if (code == ExitCode.Interrupted)
        {
            return code;
        }

        var report = await PaperReport.ReadAsync(specs, sweeps, cancellation);
        report.Write(folder, parsed.GetValue(quick), cancellation);
        Terminal.Table(report.Figures
            .Select(figure =>
                (string[])[$"{figure.Number}", figure.Title, figure.Departures.Count > 0 ? "we differ" : "no difference found"])
            .Prepend(["figure", "shows", "against the paper"]));
        report.Gaps.ToList().ForEach(Terminal.Warn);
        if (!quiet)
        {
            Terminal.Note($"{sweeps.Sum(sweep => sweep.Status.Runs.Computed):N0} runs computed, "
                + $"{sweeps.Sum(sweep => sweep.Status.Runs.Reused):N0} reused. "
                + $"Open {folder.PathOf(PaperReport.PageName)} for the figures and what they show.");
        }

        return code;
    }
}
