using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Silo;

/// <summary>A spec to edit, with its plan or its errors, and a button that starts it. It needs no script.</summary>
internal sealed class NewSweepPage(
    SweepService sweeps, Archive archive, ClusterCapacity cluster, EngineOptions options, AccessToken token)
{
    /// <summary>It is not under /sweeps, where it would hide a sweep of that name.</summary>
    public const string Path = "/new";

    public const int LargestForm = 1 << 20;

    /// <summary>A browser sends a byte of text as up to three, and the copy must come back.</summary>
    private const int LongestCopied = LargestForm / 4;

    private static readonly string Starter = Layout.ReadResource("starter.yaml");

    /// <summary>The form with the spec of <c>ftl init</c>, or with that of a stored sweep.</summary>
    public async Task<IResult> OpenAsync(string? sweepId, CancellationToken cancellation)
    {
        if (sweepId is null)
        {
            return Page(Starter, StatusCodes.Status200OK, Markup.Empty);
        }

        var sweep = await sweeps.FindAsync(sweepId, cancellation);
        string spec = await archive.Spec(sweep.Id);
        return spec.Length <= LongestCopied
            ? Page(spec, StatusCodes.Status200OK, Markup.Empty)
            : throw new BadInputException(
                "This spec is too long to edit here. Download spec.json from its page, and use ftl run.");
    }

    /// <summary>Starts the form's spec if that was asked for, and else shows its plan. The text is kept.</summary>
    public async Task<IResult> AnswerAsync(HttpRequest request, CancellationToken cancellation)
    {
        var form = await Forms.ReadAsync(request);
        string text = form["spec"].ToString().ReplaceLineEndings("\n");
        try
        {
            // A spec that is parsed from text cannot name a file.
            var spec = Spec.Parse(text);
            if (form["action"] == "start")
            {
                return Layout.SeeOther($"/sweeps/{(await sweeps.SubmitAsync(spec, cancellation)).Id}");
            }

            return Page(text, StatusCodes.Status200OK, await PlanAsync(spec, cancellation));
        }
        catch (BadInputException refusal)
        {
            return Page(text, StatusCodes.Status400BadRequest, Refusal(refusal.Message, text));
        }
    }

    /// <summary>The box has no line numbers, so each error is followed by the line that it names.</summary>
    private static Markup Refusal(string errors, string text)
    {
        string[] lines = text.Split('\n');
        Markup Shown(string error)
        {
            bool hasLine = int.TryParse(error.Split(':').ElementAtOrDefault(1), out int line)
                && line >= 1 && line <= lines.Length;
            var quoted = hasLine ? Markup.Of($"<br><code>{Clipped(lines[line - 1].Trim())}</code>") : Markup.Empty;
            return Markup.Of($"""<p class="warning">{error}{quoted}</p>""");
        }

        var each = errors.Split('\n').Select(Shown);
        return Markup.Of($"""<h2>Nothing was started</h2><div id="errors" role="alert">{each}</div>""");
    }

    private static string Clipped(string line) => line.Length > 120 ? $"{line[..120]}…" : line;

    private async Task<Markup> PlanAsync(Spec spec, CancellationToken cancellation)
    {
        var trial = SweepTrial.Of(spec);
        long stored = await sweeps.CountStoredAsync(spec, cancellation);
        long storedCoarser = await sweeps.CountStoredAsync(spec, spec.ComputedCoarser, cancellation);
        var silos = await cluster.AvailableAsync(options.NumericsVersion);
        int workers = Math.Max(1, silos.Sum(silo => silo.Workers));
        var allSilos = options with { Workers = workers };
        var (seconds, _) = Forecast.Of(spec).ForCommand(spec, stored, storedCoarser, allSilos);
        var rows = PlanTable.Of(spec, trial, stored, seconds, workers)
            .Select(row => Markup.Of($"<dt>{row[0]}</dt><dd>{row[1]}</dd>"));
        var warnings = spec.Warnings.Concat(trial?.Warnings ?? [])
            .Select(warning => Markup.Of($"""<p class="warning">{warning}</p>"""));
        return Markup.Of($"""<h2>The plan</h2><dl id="plan">{rows}</dl>{warnings}""");
    }

    // A browser drops the first line end of a text box, so one is given for it to drop.
    private IResult Page(string text, int status, Markup answer) => Layout.Still("New sweep", token, status, Markup.Of(
        $"""
        <form class="editor" method="post" action="{Path}"><h1>New sweep</h1>
        {answer}
        <label>The spec, in YAML or JSON. It cannot name a file, so write out any cases and rule.
        <textarea name="spec" rows="24" spellcheck="false" autocapitalize="off" required>
        {text}</textarea></label>
        <p class="links"><button name="action" value="plan">Show the plan</button>
        <button class="primary" name="action" value="start">Start the sweep</button></p></form>
        """));
}
