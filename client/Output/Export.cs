using System.CommandLine;
using FtlOrleans.Analysis;
using FtlOrleans.Contracts;
using FtlOrleans.Reports;

namespace FtlOrleans.Client;

/// <summary>Where and how a command writes a sweep's results. Opening it proves the folder writable, before any work.</summary>
internal sealed class Export(OutputFolder folder, TableFormat format, bool quiet)
{
    public static readonly Option<string> Out =
        new("--out", "-o") { Description = "The folder for the results [default: results].", HelpName = "DIR" };

    public static readonly Option<string> Format =
        new("--format") { Description = "How to write the tables [default: csv].", HelpName = "csv|parquet" };

    public static Export Open(ParseResult parsed)
    {
        var format = parsed.GetValue(Format)?.ToLowerInvariant() switch
        {
            null or "csv" => TableFormat.Csv,
            "parquet" => TableFormat.Parquet,
            var other => throw new BadInputException($"--format is '{other}'. Use csv or parquet."),
        };
        return new(OutputFolder.Open(parsed.GetValue(Out) ?? "results"), format, parsed.GetValue(Cli.Quiet));
    }

    /// <summary>Says how a sweep has ended, and returns the exit code for it.</summary>
    public static int Conclude(SweepStatus status, bool quiet)
    {
        if (!quiet || status.State != SweepState.Done)
        {
            Terminal.Note(SweepText.Outcome(status));
        }

        SweepText.Failures(status).ToList().ForEach(Terminal.Error);
        return status.State == SweepState.Cancelled ? ExitCode.Interrupted : status.Runs.Failed > 0 ? ExitCode.Failed : ExitCode.Done;
    }

    /// <summary>Writes the files, and prints the headline table and the warnings.</summary>
    public async Task WriteAsync(SweepData data, CancellationToken cancellation)
    {
        ResultSummary summary;
        using (var progress = new ProgressLine(quiet))
        {
            summary = await ResultFiles.WriteAsync(data with { Runs = new Counted(data, progress) }, folder, format, cancellation);
        }

        Terminal.Table(summary.Headline);
        Terminal.Line(summary.Caption);
        summary.Warnings.ToList().ForEach(Terminal.Warn);
        if (!quiet)
        {
            Terminal.Note($"The tables are in {folder.Path}. Open {folder.PathOf(ResultFiles.ReportName)} for the findings and plots.");
        }
    }

    private sealed class Counted(SweepData data, ProgressLine progress) : IRunSource
    {
        private long read;

        public Task<StoredRun[]> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation)
        {
            double share = Math.Min(0.99, read / (double)Math.Max(1, data.Status.Runs.Total));
            read += keys.Count;
            progress.Show(share, $"Writing the results ({Math.Floor(100 * share)}%)");
            return data.Runs.ReadAsync(keys, cancellation);
        }
    }
}
