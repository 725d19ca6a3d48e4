using System.CommandLine;
using FtlOrleans.Contracts;
using FtlOrleans.Fitting;
using FtlOrleans.Input;
using FtlOrleans.Reports;

namespace FtlOrleans.Client;

internal sealed class FitCommand : FtlCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A table of measured spacings, or - for standard input." };
    private readonly Option<string> headway = Column("--headway", "The spacings, by name or number. NGSIM's and OpenACC's are recognised.");
    private readonly Option<string> speed = Column("--speed", "The follower's speeds, by name or number.");
    private readonly Option<bool> noSpeed = new("--no-speed") { Description = "Use the spacings alone, even those of standing vehicles." };
    private readonly Option<string> by = Column("--by", "Also fit each group of rows apart, such as each lane.");
    private readonly Option<string> mark = new("--decimal") { Description = "The decimal mark, where the file does not show it." };
    private readonly Option<string> output = new("--out") { Description = $"Write {FitPage.Name}, with plots, here.", HelpName = "DIR" };
    private readonly Option<bool> json = new("--json") { Description = "Print the fits as JSON." };

    public FitCommand()
        : base("fit", "Test the model's headway law on measured traffic.", "ftl fit examples/simulated-traffic.csv --by lane --out fit")
    {
        Add(file);
        Array.ForEach<Option>([headway, speed, noSpeed, by, mark.AcceptOnlyFromAmong("point", "comma"), output, json], Add);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var request = new MeasurementRequest(parsed.GetValue(headway), parsed.GetValue(speed), parsed.GetValue(by))
        {
            NoSpeed = parsed.GetValue(noSpeed),
            DecimalMark = parsed.GetValue(mark) switch { "point" => '.', "comma" => ',', _ => null },
        };
        if (request.NoSpeed && request.Speed is not null)
        {
            throw new BadInputException("--speed and --no-speed contradict each other. Give one of them.");
        }

        string path = parsed.GetRequiredValue(file);
        using var stream = path == "-" ? Console.OpenStandardInput() : TextFile.Open(path);
        var folder = parsed.GetValue(output) is { } name ? OutputFolder.Open(name) : null;
        FitFindings findings;
        using (var progress = new ReadingProgress(stream.CanSeek ? stream.Length : 0, parsed.GetValue(Cli.Quiet), cancellation))
        {
            // On a thread of its own, so that Ctrl-C need not wait for a sort or for a silent pipe.
            string source = path == "-" ? "standard input" : path;
            findings = await Task.Run(() => FitFindings.Of(MeasurementReader.Read(stream, source, request, progress.Report)), cancellation)
                .WaitAsync(cancellation);
        }

        foreach (var reason in findings.Traffic.LeftOut.Where(reason => reason.Unreadable))
        {
            Terminal.Warn($"{findings.Traffic.Source}: rows left out: {reason}.");
        }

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
            if (!parsed.GetValue(Cli.Quiet))
            {
                Terminal.Note($"Wrote {folder.PathOf(FitPage.Name)}");
            }
        }

        return ExitCode.Done;
    }

    private static Option<string> Column(string name, string description) => new(name) { Description = description, HelpName = "COLUMN" };

    private static void Print(FitFindings findings)
    {
        Lines([findings.Summary, findings.Traffic.Account, .. findings.Traffic.Notes, ""]);
        Terminal.Table(FitFindings.LawTable(findings.Overall));
        Lines(["", .. FitFindings.Verdict(findings.Overall), FitFindings.SpeedVerdict(findings.Overall), ""]);
        if (findings.Groups.Count > 0)
        {
            Terminal.Line(FitFindings.GroupLegend);
            Terminal.Table(findings.GroupTable());
            Terminal.Line();
        }

        Lines([.. FitFindings.Cautions]);
    }

    private static void Lines(string[] lines) => Array.ForEach(lines, Terminal.Line);
}
