using System.Text;
using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>Writes a sweep's tables, report, figures and manifest in one pass over its runs.</summary>
public static class ResultFiles
{
    public const string ReportName = "report.html";

    /// <summary>Every file that an export can write, in any format.</summary>
    public static IReadOnlyList<string> AllNames { get; } =
    [
        .. Names(TableFormat.Csv, hasCases: true, isSampled: true)
            .Union(Names(TableFormat.Parquet, hasCases: true, isSampled: true)),
    ];

    /// <summary>The files that every sweep has, in the order in which they are written.</summary>
    public static string[] Names(TableFormat format) => Names(format, hasCases: false, isSampled: false);

    /// <summary>The files of one sweep, in the order in which they are written.</summary>
    public static string[] NamesFor(Spec spec, TableFormat format) =>
        Names(format, hasCases: spec.Cases.Count > 0, isSampled: spec.Sampling is not null);

    /// <summary>Writes all the files into a folder, or on an error or a cancellation leaves it as it was.</summary>
    public static async Task<ResultSummary> WriteAsync(
        SweepData data, OutputFolder folder, TableFormat format, CancellationToken cancellation)
    {
        using var files = folder.Stage();
        var summary = await WriteAsync(data, files.Create, format, withFigures: true, cancellation);
        var earlier = new EarlierResults(folder);
        files.Commit(cancellation);
        FigureSeal.RemoveStale(folder, files.Names);
        return earlier.WarningBeside(files.Names) is { } warning
            ? summary with { Warnings = [.. summary.Warnings, warning] }
            : summary;
    }

    /// <summary>
    /// Writes the files for which <paramref name="open"/>, given one of <see cref="NamesFor"/>, returns a stream.
    /// The tables' streams are written by turns. Every write is asynchronous, and no stream is closed.
    /// </summary>
    public static Task<ResultSummary> WriteAsync(
        SweepData data, Func<string, Stream?> open, TableFormat format, CancellationToken cancellation) =>
        WriteAsync(data, open, format, withFigures: false, cancellation);

    /// <summary>Writes one of <see cref="NamesFor"/> to a stream.</summary>
    public static Task WriteFileAsync(
        SweepData data, string name, Stream output, TableFormat format, CancellationToken cancellation) =>
        WriteAsync(data, file => file == name ? output : null, format, cancellation);

    /// <summary>One file of the report's figures, such as <c>flux-over-time.svg</c>, or null if it has none.</summary>
    public static async Task<byte[]?> ReadFigureAsync(SweepData data, string name, CancellationToken cancellation)
    {
        using var bytes = new MemoryStream();
        string wanted = $"{FigureFile.Folder}/{name}";
        await WriteAsync(data, path => path == wanted ? bytes : null, TableFormat.Csv, withFigures: true, cancellation);
        return bytes.Length > 0 ? bytes.ToArray() : null;
    }

    /// <summary>
    /// Has the plotting code compiled, which is most of a small export's time. Call it on a spare thread while waiting.
    /// </summary>
    public static void WarmUp()
    {
        var line = new Curve("a", [0, 1], [0, 1]) { Error = [1, 1], Band = true, Style = CurveStyle.LineAndMarkers };
        var histogram = new Curve("b", [0, 1], [0, 1]) { Style = CurveStyle.Histogram };
        var body = new HtmlBuilder().Figures([new LinePlot("a", "x", "y", [line, histogram])]);
        new HtmlPage("", body.ToMarkup()).ToHtml();
    }

    private static async Task<ResultSummary> WriteAsync(
        SweepData data, Func<string, Stream?> open, TableFormat format, bool withFigures,
        CancellationToken cancellation)
    {
        string[] names = NamesFor(data.Spec, format);
        var tables = new OpenTables(format, cancellation);
        foreach (var (table, name) in TablesOf(data.Spec).Zip(names))
        {
            if (open(name) is { } stream)
            {
                tables.Add(table, stream);
            }
        }

        var digest = new SweepDigest(data);
        ValueTask ObserveRunAsync(Point point, int replicate, RunResult run)
        {
            digest.AddRun(point, run);
            return tables.WriteRunAsync(point, replicate, run);
        }

        using var sensitivity = data.Spec.Sampling is null ? null : new SensitivityAnalysis(data.Spec);
        var allPoints = Enumerable.Range(0, data.Spec.Points);
        await foreach (var result in SweepResults.ReadAsync(data, allPoints, ObserveRunAsync, cancellation))
        {
            digest.Add(result);
            await tables.WritePointAsync(result);
            if (sensitivity?.Add(result) is { } combination)
            {
                digest.Sensitivity!.Add(combination);
                await tables.WriteCombinationAsync(combination);
            }
        }

        await tables.CompleteAsync();

        var summary = digest.Summarise();
        var report = open(ReportName);
        var gallery = report is not null || withFigures ? await digest.GalleryAsync(cancellation) : new([]);
        if (report is not null)
        {
            string html = await SweepReport.RenderAsync(digest, summary, gallery, cancellation);
            await report.WriteAsync(Encoding.UTF8.GetBytes(html), cancellation);
        }

        var figures = withFigures ? await WriteFiguresAsync(gallery, open, cancellation) : [];
        if (open(Manifest.Name) is { } manifest)
        {
            await manifest.WriteAsync(Manifest.Of(data, names, figures, summary), cancellation);
        }

        return summary;
    }

    /// <summary>Returns the paths of the files that were written.</summary>
    private static async Task<List<string>> WriteFiguresAsync(
        Gallery gallery, Func<string, Stream?> open, CancellationToken cancellation)
    {
        List<string> written = [];
        foreach (var figure in gallery.Figures)
        {
            foreach (var (path, text) in figure.Files)
            {
                if (open(path) is { } stream)
                {
                    await stream.WriteAsync(Encoding.UTF8.GetBytes(text()), cancellation);
                    written.Add(path);
                }
            }
        }

        return written;
    }

    private static string[] Names(TableFormat format, bool hasCases, bool isSampled)
    {
        string type = format == TableFormat.Csv ? "csv" : "parquet";
        string[] tables = [$"summary.{type}", $"runs.{type}", $"profiles.{type}", $"distributions.{type}"];
        string[] ofCases = hasCases ? [$"{CasePointsTable.Name}.{type}"] : [];
        string[] ofSamples = isSampled ? [$"{UncertaintyTable.Name}.{type}", $"{SensitivityTable.Name}.{type}"] : [];
        return [.. tables, .. ofCases, .. ofSamples, ReportName, Manifest.Name];
    }

    /// <summary>In the order of <see cref="NamesFor"/>.</summary>
    private static ResultTable[] TablesOf(Spec spec)
    {
        ResultTable[] tables =
            [new SummaryTable(spec), new RunsTable(spec), new ProfilesTable(spec), new DistributionsTable(spec)];
        ResultTable[] ofCases = spec.Cases.Count > 0 ? [new CasePointsTable(spec)] : [];
        ResultTable[] ofSamples = spec.Sampling is null ? [] : [new UncertaintyTable(spec), new SensitivityTable(spec)];
        return [.. tables, .. ofCases, .. ofSamples];
    }
}
