namespace FtlOrleans.Specs;

/// <summary>
/// Leads from a spec's cases, in the order given, to the points of its grid. Equal points count once in a grid, but
/// the tool that made a design pairs its rows with their results by position.
/// </summary>
public sealed class CaseIndex
{
    private readonly Design design;
    private readonly IGrid grid;
    private readonly SampledGrid? sampled;

    /// <summary>The grid is that of the cases themselves, before any distribution is sampled.</summary>
    internal CaseIndex(Design design, IGrid grid, SampledGrid? sampled, Problems problems)
    {
        this.sampled = sampled;
        this.design = design;
        this.grid = grid;
        LabelNames = [.. design.Cases.SelectMany(axes => axes.Labels.Names).Distinct()];
        if (LabelNames.Count > Limits.Labels)
        {
            throw problems.Fatal(design.PlaceOf("cases"),
                $"the cases have more labels than the limit of {Limits.Labels}. Keep those that you need.");
        }

        if (grid is CaseGrid { SharesPoints: true })
        {
            WarnOfRepeats(problems);
        }
    }

    /// <summary>The number of cases, repeats included. It is 0 for a spec without any.</summary>
    public int Count => design.Cases.Count;

    /// <summary>The names of the cases' labels, in the order in which they first appear.</summary>
    public IReadOnlyList<string> LabelNames { get; }

    /// <summary>A case's label, or null if it has none of that name.</summary>
    public string? LabelOf(int index, string name) => design.Cases[index].Labels[name];

    /// <summary>A case's points, in the order that they would have in a sweep of that case alone.</summary>
    public IEnumerable<int> PointsOf(int index) =>
        sampled is null ? CombinationsOf(index) : CombinationsOf(index).SelectMany(sampled.PointsOf);

    private IEnumerable<int> CombinationsOf(int index) =>
        grid is CaseGrid cases ? cases.PointsOf(index) : Enumerable.Range(0, grid.Count);

    private void WarnOfRepeats(Problems problems)
    {
        var samePoints = EqualityComparer<int>.Create(
            (one, other) => CombinationsOf(one).SequenceEqual(CombinationsOf(other)),
            index => CombinationsOf(index).Aggregate(0, HashCode.Combine));
        var distinct = new HashSet<int>(samePoints);
        int[] repeats = [.. Enumerable.Range(0, Count).Where(index => !distinct.Add(index))];
        if (repeats is not [var first, ..])
        {
            return;
        }

        distinct.TryGetValue(first, out int original);
        string inAll = repeats.Length > 1 ? $", and {repeats.Length:N0} of the {Count:N0} cases are such repeats" : "";
        var place = design.Cases[first].PlaceOf(design, design.Parameters);
        problems.Warn(place,
            $"in the cases, row {first + 1} repeats row {original + 1}{inAll}. Equal points are computed and listed "
            + "once, so pair the rows with their results through case_points.csv, and not by position.");
    }
}
