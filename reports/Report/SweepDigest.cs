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

    public void AddRun(Point point, RunResult run) => warnings.AddRun(point, run);

    public void Add(PointResult result)
    {
        var row = PointRow.Of(result, result.LastTime);
        warnings.Add(result, row);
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
        var onRoad = Focus?.BySolver().Find(row => row.IsOnRoad) ?? sample.Rows.FindLast(row => row.IsOnRoad);
        string[] onErrors = [meshNotes.Scope, onRoad is null ? "" : ErrorAdvice.For(data.Spec, onRoad)];
        return new(allWarnings, headline.ToTable(), headline.Caption, findings.ToList(Focus))
        {
            OnErrors = Array.FindAll(onErrors, line => line != ""),
            MinorWarnings = warnings.Minor(),
        };
    }

    /// <summary>
    /// The featured points in full. Which they are is known only at the end, so a larger sweep reads them again.
    /// </summary>
    public async Task<List<PointDetail>> FeaturedAsync(CancellationToken cancellation)
    {
        List<int> featured = Focus?.Featured().ConvertAll(row => row.Point.Index) ?? [];
        if (details.Count == 0)
        {
            await foreach (var result in SweepResults.ReadAsync(data, featured, cancellation))
            {
                details[result.Point.Index] = new(result);
            }
        }

        return featured.ConvertAll(index => details[index]);
    }
}
