using System.CommandLine;
using FtlOrleans.Analysis;
using FtlOrleans.Contracts;
using FtlOrleans.Reports;

namespace FtlOrleans.Client;

/// <summary>Where and how a command writes a sweep's results.</summary>
internal sealed class ResultExport(OutputFolder folder, TableFormat format, bool quiet)
{
    public static readonly Option<string> Out = new("--out", "-o")
    {
        Description = "The folder for the results [default: results].",
        HelpName = "DIR",
    };

    public static readonly Option<string> Format = new("--format")
    {
        Description = "How to write the tables [default: csv].",
        HelpName = "csv|parquet",
    };

    /// <summary>Reads the flags and proves the folder writable, before any work is done.</summary>
    public static ResultExport Open(ParseResult parsed)
    {
        string? formatName = parsed.GetValue(Format)?.ToLowerInvariant();
        var format = formatName switch
        {
            null or "csv" => TableFormat.Csv,
            "parquet" => TableFormat.Parquet,
            _ => throw new BadInputException($"--format is '{formatName}'. Use csv or parquet."),
        };
        var folder = OutputFolder.Open(parsed.GetValue(Out) ?? "results");
        return new ResultExport(folder, format, parsed.GetValue(Cli.Quiet));
    }

    /// <summary>Writes the files, and prints the headline table and the warnings.</summary>
    public async Task WriteAsync(SweepData data, CancellationToken cancellation)
    {
        ResultSummary summary;
        using (var progress = new ProgressLine(quiet))
        {
            var withProgress = data with { Runs = new RunsWithProgress(data, progress) };
            summary = await ResultFiles.WriteAsync(withProgress, folder, format, cancellation);
        }

        Terminal.Table(summary.Headline);
        Terminal.Line(summary.Caption);
        Terminal.Lines(summary.Answers);
        Terminal.Lines(summary.OnErrors);
        Terminal.Warn(summary.Warnings);
        if (!quiet)
        {
            string report = folder.PathOf(ResultFiles.ReportName);
            Terminal.Note($"The tables are in {folder.Path}. Open {report} for the findings and plots.");
        }
    }

    /// <summary>A sweep's runs, showing how many of them have been read.</summary>
    private sealed class RunsWithProgress(SweepData data, ProgressLine progress) : IRunSource
    {
        private long runsRead;

        public Task<StoredRun[]> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation)
        {
            double share = Math.Min(0.99, runsRead / (double)Math.Max(1, data.Status.Runs.Total));
            runsRead += keys.Count;
            progress.Show(share, $"Writing the results ({Math.Floor(100 * share)}%)");
            return data.Runs.ReadAsync(keys, cancellation);
        }
    }
}
