using System.Text;
using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>What a command prints once the files are written.</summary>
/// <param name="Warnings">One for each kind of doubt about the results. The spec's own warnings are not repeated.</param>
/// <param name="Headline">A short table at the last time. Its first row holds the heads.</param>
/// <param name="Caption">A sentence on what the headline shows: its time, its errors and how many points it leaves out.</param>
/// <param name="Findings">The sentences that open the report.</param>
public sealed record ResultSummary(
    IReadOnlyList<string> Warnings, IReadOnlyList<string[]> Headline, string Caption, IReadOnlyList<string> Findings);

/// <summary>Writes a sweep's tables, report and manifest in one pass over its runs.</summary>
public static class ResultFiles
{
    public const string ReportName = "report.html";

    /// <summary>The files, in the order in which they are written.</summary>
    public static string[] Names(TableFormat format)
    {
        string type = format == TableFormat.Csv ? "csv" : "parquet";
        return [$"summary.{type}", $"runs.{type}", $"profiles.{type}", $"distributions.{type}", ReportName, Manifest.Name];
    }

    /// <summary>Writes all the files into a folder, or on an error or a cancellation leaves it as it was.</summary>
    public static async Task<ResultSummary> WriteAsync(
        SweepData data, OutputFolder folder, TableFormat format, CancellationToken cancellation)
    {
        using var files = folder.Stage();
        var summary = await WriteAsync(data, files.Create, format, cancellation);
        files.Commit(cancellation);
        return summary;
    }

    /// <summary>
    /// Writes the files for which <paramref name="open"/>, given one of <see cref="Names"/>, returns a stream.
    /// The tables' streams are written by turns. Every write is asynchronous, and no stream is closed.
    /// </summary>
    public static async Task<ResultSummary> WriteAsync(
        SweepData data, Func<string, Stream?> open, TableFormat format, CancellationToken cancellation)
    {
        var (spec, names) = (data.Spec, Names(format));
        ResultTable[] all = [new SummaryTable(spec), new RunsTable(spec), new ProfilesTable(spec), new DistributionsTable(spec)];
        List<OpenTable> tables = [];
        for (int i = 0; i < all.Length; i++)
        {
            if (open(names[i]) is { } stream)
            {
                var header = all[i].Header;
                TableWriter writer = format == TableFormat.Csv
                    ? new CsvTableWriter(stream, header) : new ParquetTableWriter(stream, header);
                tables.Add(new(all[i], writer));
            }
        }

        async ValueTask FlushAsync()
        {
            foreach (var table in tables)
            {
                if (table.Writer.IsFull)
                {
                    await table.Writer.FlushAsync(cancellation);
                }
            }
        }

        ValueTask WriteRun(Point point, int replicate, RunResult run)
        {
            tables.ForEach(table => table.Rows.Write(table.Writer, point, replicate, run));
            return FlushAsync();
        }

        var digest = new SweepDigest(data);
        await foreach (var result in SweepResults.ReadAsync(data, Enumerable.Range(0, spec.Points), WriteRun, cancellation))
        {
            digest.Add(result);
            for (int time = 0; time <= result.LastTime; time++)
            {
                tables.ForEach(table => table.Rows.Write(table.Writer, result, time));
                await FlushAsync();
            }
        }

        foreach (var table in tables)
        {
            await table.Writer.CompleteAsync(cancellation);
        }

        var summary = digest.Summarise();
        if (open(ReportName) is { } report)
        {
            await report.WriteAsync(Encoding.UTF8.GetBytes(await SweepReport.RenderAsync(digest, summary, cancellation)), cancellation);
        }

        if (open(Manifest.Name) is { } manifest)
        {
            await manifest.WriteAsync(Manifest.Of(data, names, summary.Warnings), cancellation);
        }

        return summary;
    }

    /// <summary>Writes one of <see cref="Names"/> to a stream.</summary>
    public static Task WriteFileAsync(SweepData data, string name, Stream output, TableFormat format, CancellationToken cancellation) =>
        WriteAsync(data, file => file == name ? output : null, format, cancellation);

    /// <summary>Has the plotting code compiled, which is most of a small export's time. Call it on a spare thread while waiting.</summary>
    public static void WarmUp()
    {
        var curve = new Curve("a", [0, 1], [0, 1]) { Error = [1, 1], Band = true, Style = CurveStyle.LineAndMarkers };
        var plot = new LinePlot("a", "x", "y", [curve, new("b", [0, 1], [0, 1]) { Style = CurveStyle.Histogram }]);
        new HtmlPage("", new HtmlBuilder().Figures((plot, "")).ToMarkup()).ToHtml();
    }

    private sealed record OpenTable(ResultTable Rows, TableWriter Writer);
}
