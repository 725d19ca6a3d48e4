using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// What the headline, the warnings and the report need to remember of the points as they stream past.
/// Its size is bounded.
/// </summary>
internal sealed class SweepDigest(SweepData data)
{
    /// <summary>A sweep of at most this many points keeps the details of each.</summary>
    private const int MostPointsKeptWhole = 16;

    private readonly RowSample sample = new(data.Spec);
    private readonly Headline headline = new(data.Spec);
    private readonly Warnings warnings = new(data.Spec);
    private readonly Findings findings = new(data.Spec);
    private readonly MeshNotes meshNotes = new(data.Spec);
    private readonly Dictionary<int, PointDetail> details = [];

    public SweepData Data => data;

    /// <summary>Known once it is summarised, unless no point has values.</summary>
    public FocalPoint? Focus { get; private set; }

    /// <summary>In a spec with distributions, this stands in for the headline, the findings and the focus.</summary>
    public SensitivityDigest? Sensitivity { get; } = data.Spec.Sampling is null ? null : new(data.Spec);

    public Methods Methods { get; } = new(data.Spec);

    public void AddRun(Point point, RunResult run) => warnings.AddRun(point, run);

    public void Add(PointResult result)
    {
        var row = PointRow.Of(result, result.LastTime);
        warnings.Add(result, row);
        Methods.Add(result.Point);
        if (result.HasValues)
        {
            meshNotes.Add(row);
        }

        if (Sensitivity is not null)
        {
            return;
        }

        headline.Add(row);
        if (result.HasValues)
        {
            sample.Add(row);
            findings.Add(row);
            if (data.Spec.Points <= MostPointsKeptWhole)
            {
                details[result.Point.Index] = new(result);
            }
        }
    }

    public ResultSummary Summarise()
    {
        string[] allWarnings = [.. warnings.Raised(), .. meshNotes.Warnings()];
        if (Sensitivity is not null)
        {
            return Sensitivity.Summarise(allWarnings, meshNotes.Scope) with { MinorWarnings = warnings.Minor() };
        }

        Focus = sample.Rows.Count > 0 ? new(data.Spec.SweptAxes, sample.Rows) : null;
        var onRoad = Focus?.RoadWithBaseline(data.Spec).LastOrDefault();
        string[] onErrors = [meshNotes.Scope, onRoad is null ? "" : ErrorAdvice.For(data.Spec, onRoad)];
        return new(allWarnings, headline.ToTable(), headline.Caption, findings.ToList(Focus))
        {
            OnErrors = Array.FindAll(onErrors, line => line != ""),
            MinorWarnings = warnings.Minor(),
        };
    }

    /// <summary>The plots of a sweep that has been summarised.</summary>
    public async Task<Gallery> GalleryAsync(CancellationToken cancellation)
    {
        if (Focus is null)
        {
            return new(Sensitivity?.Groups() ?? []);
        }

        var spec = data.Spec;
        var featured = await DetailsAsync(Focus.Featured(), cancellation);
        var roads = await DetailsAsync(Focus.RoadWithBaseline(spec), cancellation);
        SpaceTime[] diagrams = [.. roads.Select(road => road.SpaceTime).OfType<SpaceTime>()];
        var grid = new GridSections(Focus, Wording.Number(spec.Times[^1]));
        return new(
        [
            .. grid.AlongFirstAxis(),
            .. diagrams.Length > 0 ? [SpaceTime.Diagrams(diagrams, spec)] : Array.Empty<FigureGroup>(),
            .. grid.AlongOtherAxes(),
            .. new PointSections(featured, spec).Groups(),
        ]);
    }

    /// <summary>Which points are plotted is known only at the end, so a larger sweep reads them again.</summary>
    private async Task<List<PointDetail>> DetailsAsync(List<PointRow> rows, CancellationToken cancellation)
    {
        var indices = rows.ConvertAll(row => row.Point.Index);
        await foreach (var result in SweepResults.ReadAsync(data, [.. indices.Except(details.Keys)], cancellation))
        {
            details[result.Point.Index] = new(result);
        }

        return indices.ConvertAll(index => details[index]);
    }
}
