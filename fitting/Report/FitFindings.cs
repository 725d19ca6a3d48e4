using System.Globalization;

namespace FtlOrleans.Fitting;

/// <summary>A group of rows and its fit, which is null where the group has too little to fit.</summary>
public sealed record GroupFit(string Name, TrafficSample Sample, TrafficFit? Fit)
{
    public string Label => Name == "" ? "(empty)" : Name;
}

/// <summary>
/// The fits to a file and what they mean, in the words that the terminal, the JSON and the page share.
/// </summary>
public sealed record FitFindings(MeasuredTraffic Traffic, TrafficFit Overall, IReadOnlyList<GroupFit> Groups)
{
    public const string GroupLegend =
        "Shape, scale and KS distance are the inverse gamma's. Its p means little where another law is best.";

    public static readonly IReadOnlyList<string> Cautions =
    [
        "The paper's law holds at one density. Mixing densities, lanes or sites widens the spread "
            + "and lowers the shape; --by fits groups apart.",
        "Rows of one trajectory are not independent, so no p-value or interval is given, "
            + "and differences in AIC overstate the evidence.",
    ];

    // Two distribution functions further apart than this differ visibly in a histogram.
    private const double PoorDistance = 0.05;

    public string Summary =>
        $"{Overall.Sample.Rows:N0} rows of {Traffic.HeadwayColumn}"
        + $"{(Traffic.SpeedColumn is null ? "" : $" and {Traffic.SpeedColumn}")}. "
        + $"Mean spacing {Number(Overall.Sample.Spacings.Average())}, "
        + $"median {Number(Overall.Sample.Quantile(0.5))}, in {Traffic.Headway.Unit ?? "the file's unit"}.";

    public static FitFindings Of(MeasuredTraffic traffic)
    {
        var overall = TrafficFit.Of(traffic.All) ?? throw new ArgumentException(traffic.All.Obstacle, nameof(traffic));
        var groups = traffic.Groups.Select(group =>
            new GroupFit(group.Name, group.Sample, TrafficFit.Of(group.Sample)));
        return new(traffic, overall, [.. groups]);
    }

    public static IEnumerable<string> Verdict(TrafficFit fit)
    {
        bool paperIsBest = fit.Best == fit.Paper;
        bool poor = fit.Best.KsDistance > PoorDistance;
        yield return paperIsBest
            ? "The inverse gamma, the paper's law, fits best of the three."
            : $"The {fit.Best.Law.Name} fits best of the three, not the paper's inverse gamma.";
        if (poor)
        {
            yield return $"Even that fit is loose: "
                + $"its cumulative share is off by up to {100 * fit.Best.KsDistance:0} percentage points.";
        }

        double shape = fit.PaperLaw.Shape;
        if (fit.PaperLaw.ImpliedPenetration is not { } p)
        {
            // All the digits, where rounding would put the shape inside the range.
            string shown = Number(shape) is "3" or "5" ? shape.ToString(CultureInfo.InvariantCulture) : Number(shape);
            yield return $"The data fall outside the model: "
                + $"its shape 3 + 2p lies in [3, 5], and theirs is {shown}. No p is implied.";
        }
        else
        {
            yield return $"The shape 3 + 2p = {Number(shape)} implies p = {p:0.00}" + (paperIsBest && !poor
                ? " if the model holds. Other causes can give the same shape."
                : ", but with this fit that is no evidence of the share of assisted vehicles.");
        }
    }

    public static string SpeedVerdict(TrafficFit fit) => fit.Speed switch
    {
        null => fit.Sample.Speeds.Length == 0
            ? "Without speeds, v = V·s/(a+s) is not tested."
            : "The speed is constant, so a cannot be fitted.",
        { A: 0 } =>
            "Speed does not rise with spacing here, so v = V·s/(a+s) does not hold and a cannot be fitted.",
        { IsDetermined: false } =>
            "Speed does not level off with spacing here, so only V/a in v = V·s/(a+s) is known, not a.",
        var speed =>
            $"v = V·s/(a+s) with a = {Number(speed.A)} and free speed V = {Number(speed.FreeSpeed)} explains "
            + $"{(speed.RSquared < 0.5 ? "only " : "")}{100 * speed.RSquared:0}% of the variance in speed "
            + $"(RMS error {Number(speed.RootMeanSquareError)}).",
    };

    public static IEnumerable<string[]> LawTable(TrafficFit fit) =>
    [
        ["law", "parameters", "log-likelihood", "AIC", "KS distance", ""],
        .. fit.Laws.Select(law => new[]
        {
            law.Law.Name,
            string.Join(", ", law.Law.Parameters.Select(parameter => $"{parameter.Name} {Number(parameter.Value)}")),
            $"{law.LogLikelihood:0.0}",
            $"{law.Aic:0.0}",
            $"{law.KsDistance:0.0000}",
            law == fit.Best ? "best" : "",
        }),
    ];

    public IEnumerable<string[]> GroupTable() =>
    [
        [Traffic.GroupColumn ?? "", "rows", "shape", "scale", "KS distance", "implied p", "a", "V", "R²", "best law"],
        .. Groups.Select(group => (string[])[group.Label, $"{group.Sample.Rows}", .. group.Fit is { } fit
            ? GroupCells(fit)
            : [.. Enumerable.Repeat("-", 7), $"none: {group.Sample.Obstacle}"]]),
    ];

    private static string[] GroupCells(TrafficFit fit) =>
    [
        Number(fit.PaperLaw.Shape),
        Number(fit.PaperLaw.Scale),
        $"{fit.Paper.KsDistance:0.0000}",
        fit.PaperLaw.ImpliedPenetration is { } p ? $"{p:0.00}" : "outside",
        .. fit.Speed is { IsDetermined: true } speed
            ? [Number(speed.A), Number(speed.FreeSpeed), $"{speed.RSquared:0.00}"]
            : Enumerable.Repeat("-", 3),
        fit.Best.Law.Name,
    ];

    private static string Number(double value) => value.ToString("g5", CultureInfo.InvariantCulture);
}
