using System.Text;
using FtlOrleans.Contracts;
using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// A sweep as a user described it, checked and resolved. It never changes, and is safe to share between threads.
/// </summary>
public sealed class Spec
{
    private static readonly Replicates Once = new(1, 1);

    private readonly Design design;
    private readonly IGrid grid;
    private readonly string json;

    /// <summary>Finding them walks the whole grid, which most readers of a spec need not wait for.</summary>
    private readonly Lazy<CoarserMeshes> coarserMeshes;

    /// <summary>What <see cref="ValuesOf"/> has worked out so far.</summary>
    private readonly AxisValue[]?[] valuesByAxis;

    private Spec(
        string text,
        string source,
        string defaultName,
        string? folder,
        IReadOnlyList<string> settings,
        Problems problems,
        bool isStored = false)
    {
        var typed = SpecText.Parse(text, source, allowEmpty: settings.Count > 0, problems);
        var withSettings = Overrides.Apply(typed, settings, new RuleFile(folder, problems), problems);
        design = new DesignReader(withSettings, problems).Read(defaultName, folder);
        if (isStored)
        {
            problems.WaiveFurtherErrors();
        }

        var combinations = new GridCheck(design, problems).Build();
        Sampling = design.IsSampled ? new SampledGrid(design, combinations) : null;
        grid = Sampling ?? combinations;
        Cases = new CaseIndex(design, combinations, Sampling, problems);
        json = CanonicalJson.Write(design) ?? throw TooLargeOnceResolved(source, problems);
        Warnings = problems.Warnings;
        WrittenAxes = [.. design.Parameters.Where(design.Writes)];
        SweptAxes = [.. design.Parameters.Where(design.Sweeps)];
        Statistics = [.. Statistic.All.Where(HasColumn)];
        valuesByAxis = new AxisValue[design.Parameters.Length][];
        coarserMeshes = new(() => new CoarserMeshes(grid, MayShareMeshes));
    }

    private Spec(Spec other, Replicates replicates)
    {
        design = other.design with { Replicates = replicates };
        grid = other.grid;
        Sampling = other.Sampling;
        Cases = other.Cases;
        json = other.json;
        valuesByAxis = other.valuesByAxis;
        coarserMeshes = other.coarserMeshes;
        Warnings = other.Warnings;
        WrittenAxes = other.WrittenAxes;
        SweptAxes = other.SweptAxes;
        Statistics = other.Statistics;
    }

    /// <summary>The name shown in lists, pages and reports.</summary>
    public string Name => design.Name;

    /// <summary>The number of distinct points in the grid.</summary>
    public int Points => grid.Count;

    /// <summary>The number of runs, on all meshes. With a precision, the least that the sweep may take.</summary>
    public long Runs => RunsOf(Points, grid.CountWithParticles) + CoarserRuns;

    /// <summary>Those of <see cref="Runs"/> that <c>mesh_check</c> adds.</summary>
    public long CoarserRuns =>
        ChecksMesh ? RunsOf(coarserMeshes.Value.Count, coarserMeshes.Value.CountWithParticles) : 0;

    /// <summary>Whether some point has particles, and so replicates.</summary>
    public bool HasParticles => grid.CountWithParticles > 0;

    /// <summary>Whether each point on a road is also computed on coarser meshes, to bound the mesh's error.</summary>
    public bool ChecksMesh => design.ChecksMesh;

    /// <summary>Whether one point's coarser mesh can be another point, or another's coarser mesh.</summary>
    public bool MayShareMeshes => ChecksMesh && SweptAxes.Contains(Parameter.Cells);

    /// <summary>
    /// Everything that the sweep computes, each once: its points and their coarser meshes. Whatever lists a sweep's
    /// run keys starts here.
    /// </summary>
    public IEnumerable<Scenario> Computed => Enumerable.Range(0, Points).SelectMany(ComputedFor);

    /// <summary>The part of <see cref="Computed"/> that <c>mesh_check</c> adds.</summary>
    public IEnumerable<Scenario> ComputedCoarser =>
        Enumerable.Range(0, ChecksMesh ? Points : 0).SelectMany(index => ComputedFor(index).Skip(1));

    /// <summary>The cases as they were given, with their labels and their points.</summary>
    public CaseIndex Cases { get; }

    /// <summary>Whether its roads start from the blocks of <c>initial</c>, and not from <c>rho</c>.</summary>
    public bool HasInitial => design.HasInitial;

    /// <summary>The top level's <c>headway</c> or <c>speed</c>, if it has one.</summary>
    public InitialHeadways? GivenStart => design.Headways;

    /// <summary>How its distributions become points, or null if it has none.</summary>
    public SampledGrid? Sampling { get; }

    /// <summary>What is allowed but probably not meant, each with its place.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The times at which every run is observed, in ascending order.</summary>
    public double[] Times => design.Shared.Times;

    /// <summary>The replicates of a point with particles.</summary>
    public Replicates Replicates => design.Replicates;

    /// <summary>The spec's own rule, or null for the paper's.</summary>
    public WrittenRule? Rule => design.Rule;

    /// <summary>The expression of the spec's own desired headway, or null for the paper's.</summary>
    public string? DesiredHeadway => design.DesiredHeadway;

    /// <summary>The axes that have a column in the summary.</summary>
    public IReadOnlyList<Parameter> WrittenAxes { get; }

    /// <summary>The statistics that have columns in the tables.</summary>
    public IReadOnlyList<Statistic> Statistics { get; }

    /// <summary>The axes with more than one value given, or with a distribution.</summary>
    public IReadOnlyList<Parameter> SweptAxes { get; }

    /// <summary>Reads a spec from YAML or JSON text. It never opens a file of cases or of a rule.</summary>
    /// <param name="text">The spec.</param>
    /// <param name="source">What errors call it.</param>
    /// <exception cref="BadInputException">With every problem found.</exception>
    public static Spec Parse(string text, string source = "spec")
    {
        if (Encoding.UTF8.GetByteCount(text) > Limits.SpecBytes)
        {
            throw SpecText.TooLarge(source);
        }

        return new(text, source, SpecText.NameFor(source, isFile: false), folder: null, settings: [], new Problems());
    }

    /// <summary>
    /// Reads the resolved spec of a stored sweep. The release that stored it accepted it, so no check of its grid or
    /// its points refuses it now, however a limit or an estimate has changed since. Warnings are still given.
    /// </summary>
    public static Spec ParseStored(string json) =>
        new(json, source: "spec", defaultName: "sweep", folder: null, settings: [], new Problems(), isStored: true);

    /// <summary>Reads a spec from a file in any encoding. The files that it names are looked for beside it.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="BadInputException">With every problem found.</exception>
    public static Spec Load(string path) => Load(path, settings: []);

    /// <summary>Reads a file, with the KEY=VALUE of each <c>--set</c>.</summary>
    public static Spec Load(string path, IReadOnlyList<string> settings)
    {
        using var bytes = TextFile.Open(path);
        return Read(bytes, path, Path.GetDirectoryName(path) ?? "", settings);
    }

    /// <summary>Reads a stream, with the KEY=VALUE of each <c>--set</c>. With no folder, no file may be read.</summary>
    public static Spec Read(Stream bytes, string source, string? folder, IReadOnlyList<string> settings)
    {
        var file = new TextFile(bytes, source);
        string text = file.ReadAll(Limits.SpecBytes);
        var problems = new Problems();
        if (file.HasLegacyBytes)
        {
            problems.Warn(new Place(source), TextFile.LegacyWarning);
        }

        string defaultName = SpecText.NameFor(source, isFile: bytes is FileStream);
        return new(text, source, defaultName, folder, settings, problems);
    }

    /// <summary>The resolved spec: the same text for every spelling, with defaults and cases written in.</summary>
    public string ToJson() => json;

    /// <summary>The replicates of a point. A deterministic solver runs once.</summary>
    public Replicates ReplicatesOf(Scenario scenario) => scenario.HasParticles ? Replicates : Once;

    public Point PointAt(int index)
    {
        var at = CoordinatesAt(index);
        return new(index, design.ScenarioAt(at), at.Show());
    }

    /// <summary>A point's part of <see cref="Computed"/>: itself, then the meshes that are no other point's.</summary>
    public IEnumerable<Scenario> ComputedFor(int index)
    {
        var scenario = design.ScenarioAt(CoordinatesAt(index));
        return CoarserMeshesOf(scenario).Where((_, mesh) => !IsSharedMesh(index, mesh)).Prepend(scenario);
    }

    /// <summary>The meshes that a point is compared with, the finer first. None without the check.</summary>
    public Scenario[] CoarserMeshesOf(Scenario scenario) => ChecksMesh ? CoarserMeshes.Of(scenario) : [];

    /// <summary>Whether one of <see cref="CoarserMeshesOf"/> a point is computed for another point.</summary>
    public bool IsSharedMesh(int index, int mesh) => coarserMeshes.Value.IsShared(index, mesh);

    /// <summary>A point's values alone, cheap enough to search a whole grid by.</summary>
    public Coordinates CoordinatesAt(int index) => grid.At(InRange(index));

    /// <summary>The same grid, for reading only each point's first replicates. It is not to be submitted.</summary>
    public Spec FirstReplicates(int count) => new(this, new Replicates(count, count));

    /// <summary>The same point with p = 0, if the sweep holds it: itself at p = 0.</summary>
    public int? BaselineOf(int index) => grid.BaselineOf(InRange(index));

    /// <summary>Every point whose baseline this is, itself included, in ascending order.</summary>
    public int[] PartnersOf(int baseline) => grid.PartnersOf(InRange(baseline));

    /// <summary>Whether an axis has a distribution, and so no <see cref="ValuesOf"/>.</summary>
    public bool IsUncertain(Parameter axis) => design.TopLevel.IsUncertain(axis);

    /// <summary>The distinct values given for an axis, in cases too, or its default. Empty if it has neither.</summary>
    public IReadOnlyList<AxisValue> ValuesOf(Parameter axis) => IsUncertain(axis)
        ? []
        : valuesByAxis[axis.Index] ??= [.. design.ValuesOf(axis).Select(value => AxisValue.Of(axis, value))];

    private static BadInputException TooLargeOnceResolved(string source, Problems problems) =>
        problems.Fatal(new Place(source),
            "with every value written out, the spec passes the limit of "
            + $"{Limits.SpecBytes >> 20} MiB or of {Limits.TypedValues:N0} values. Split the sweep.");

    private long RunsOf(int points, int withParticles) => points + ((long)withParticles * (Replicates.Min - 1));

    private bool HasColumn(Statistic statistic) =>
        (!statistic.NeedsDiscard || design.Shared.Discards)
        && (statistic.ShownWith is null || WrittenAxes.Contains(statistic.ShownWith));

    private int InRange(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Points, nameof(index));
        return index;
    }
}
