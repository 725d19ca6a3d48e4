using System.CommandLine;
using FtlOrleans.Contracts;
using FtlOrleans.Fitting;
using FtlOrleans.Input;
using FtlOrleans.Reports;

namespace FtlOrleans.Client;

/// <summary><c>ftl fit</c> tests the model's headway law on a table of measurements.</summary>
internal sealed class FitCommand : FtlCommand
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A table of measured spacings: text, .xlsx, Parquet or .gz; - for standard input.",
    };

    private readonly Option<string> headway =
        ColumnOption("--headway", "The spacings, by name or number. NGSIM's and OpenACC's are recognised.");

    private readonly Option<string> speed = ColumnOption("--speed", "The follower's speeds, by name or number.");

    private readonly Option<bool> noSpeed = new("--no-speed")
    {
        Description = "Use the spacings alone, even those of standing vehicles.",
    };

    private readonly Option<string> groupBy =
        ColumnOption("--by", "Also fit each group of rows apart, such as each lane.");

    private readonly Option<double[]> missing = new("--missing")
    {
        Description = "A value that stands for no measurement, such as 999 for no leader. May be repeated.",
        HelpName = "VALUE",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> sheet = new("--sheet")
    {
        Description = "The sheet of a workbook, by name or number.",
        HelpName = "NAME",
    };

    private readonly Option<string> decimalMark = new("--decimal")
    {
        Description = "The decimal mark, where the file does not show it.",
    };

    private readonly Option<string> output = new("--out")
    {
        Description = $"Write {FitPage.Name}, with plots, here.",
        HelpName = "DIR",
    };

    private readonly Option<bool> json = new("--json") { Description = "Print the fits as JSON." };

    public FitCommand()
        : base("fit", "Test the model's headway law on measured traffic.",
            "ftl fit examples/simulated-traffic.csv --by lane --out fit")
    {
        decimalMark.AcceptOnlyFromAmong("point", "comma");
        Add(file);
        AddOptions(headway, speed, noSpeed, groupBy, missing, sheet, decimalMark, output, json);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var request = ReadRequest(parsed);
        string path = HomeFolder.Expand(parsed.GetRequiredValue(file));
        using var stream = path == "-" ? Console.OpenStandardInput() : TextFile.Open(path);
        var folder = parsed.GetValue(output) is { } name ? OutputFolder.Open(name) : null;
        bool quiet = parsed.GetValue(Cli.Quiet);
        FitFindings findings;
        using (var progress = new ReadingProgress(stream.CanSeek ? stream.Length : 0, quiet, cancellation))
        {
            // On a thread of its own, so that Ctrl-C need not wait for a sort or for a silent pipe.
            string source = path == "-" ? "standard input" : path;
            var fitting = Task.Run(
                () => FitFindings.Of(MeasurementReader.Read(stream, source, request, progress.Report)), cancellation);
            findings = await fitting.WaitAsync(cancellation);
        }

        Terminal.Warn(findings.Traffic.Warnings.Select(warning => $"{findings.Traffic.Source}: {warning}"));
        if (parsed.GetValue(json))
        {
            Terminal.Json(writer => FitJson.Of(findings).WriteTo(writer));
        }
        else
        {
            Print(findings);
        }

        if (folder is not null)
        {
            using var files = folder.Stage();
            files.Write(FitPage.Name, FitPage.Of(findings));
            files.Commit(cancellation);
            if (!quiet)
            {
                Terminal.Note($"Wrote {folder.PathOf(FitPage.Name)}");
            }
        }

        return ExitCode.Done;
    }

    private static Option<string> ColumnOption(string name, string description) =>
        new(name) { Description = description, HelpName = "COLUMN" };

    private static void Print(FitFindings findings)
    {
        var traffic = findings.Traffic;
        Terminal.Lines([findings.Summary, traffic.Reading, traffic.Account, .. traffic.Notes, ""]);
        Terminal.Table(FitFindings.LawTable(findings.Overall));
        Terminal.Lines(["", .. FitFindings.Verdict(findings.Overall), FitFindings.SpeedVerdict(findings.Overall), ""]);
        if (findings.Groups.Count > 0)
        {
            Terminal.Line(FitFindings.GroupLegend);
            Terminal.Table(findings.GroupTable());
            Terminal.Line();
        }

        Terminal.Lines(FitFindings.Cautions);
    }

    private MeasurementRequest ReadRequest(ParseResult parsed)
    {
        var request = new MeasurementRequest(parsed.GetValue(headway), parsed.GetValue(speed), parsed.GetValue(groupBy))
        {
            NoSpeed = parsed.GetValue(noSpeed),
            Missing = parsed.GetValue(missing) ?? [],
            Sheet = parsed.GetValue(sheet),
            DecimalMark = parsed.GetValue(decimalMark) switch { "point" => '.', "comma" => ',', _ => null },
        };
        if (request.NoSpeed && request.Speed is not null)
        {
            throw new BadInputException("--speed and --no-speed contradict each other. Give one of them.");
        }

        return request;
    }
}
