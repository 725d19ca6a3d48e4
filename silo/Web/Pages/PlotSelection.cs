using System.Globalization;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Silo;

/// <summary>
/// What the reader of a sweep's page has chosen to plot, as in <c>?x=mu&amp;by=p&amp;rho=0.3&amp;t=20</c>. Anything
/// unknown in the query gives way to a default.
/// </summary>
internal sealed class PlotSelection
{
    private const int MostOffered = 50;

    private readonly Spec spec;
    private readonly List<int> offeredTimes;

    public PlotSelection(Spec spec, IQueryCollection query)
    {
        this.spec = spec;
        X = spec.SweptAxes.FirstOrDefault(axis => axis.Name == query["x"])
            ?? spec.Sampling?.Inputs[0].Axis
            ?? ChooseAxis(name: null, [.. spec.SweptAxes]);
        Series = ChooseAxis(query["by"], [.. OtherListedAxes]);
        var heldAxes = OtherListedAxes.Where(axis => axis != Series);
        Held = [.. heldAxes.Select(axis => (axis, ChooseValue(axis, query)))];
        offeredTimes = Subsample.Indices(spec.Times.Length, MostOffered);
        Time = offeredTimes.LastOrDefault(time => QueryText(TimeAt(time)) == query["t"], offeredTimes[^1]);
    }

    /// <summary>The axis along the plots. A sweep of one point has none, and is plotted against time.</summary>
    public Parameter? X { get; }

    /// <summary>The axis with a line for each value.</summary>
    public Parameter? Series { get; }

    /// <summary>The other swept axes, each at one value.</summary>
    public (Parameter Axis, AxisValue Value)[] Held { get; }

    /// <summary>An index into the spec's times.</summary>
    public int Time { get; }

    /// <summary>The indices of the times that are shown.</summary>
    public IReadOnlyList<int> Times => X is null ? offeredTimes : [Time];

    /// <summary>The same for any two selections that plot the same.</summary>
    public string CacheKey => $"{X} {Series} {Time} {string.Join(' ', Held.Select(held => QueryText(held.Value)))}";

    /// <summary>An axis with a distribution has no values to hold it at, or to draw a line for.</summary>
    private IEnumerable<Parameter> OtherListedAxes =>
        spec.SweptAxes.Where(axis => axis != X && !spec.IsUncertain(axis));

    public Markup Form()
    {
        if (X is null)
        {
            return Markup.Empty;
        }

        List<Markup> menus = [AxisMenu("x", "Against", spec.SweptAxes, X)];
        if (Series is not null)
        {
            menus.Add(AxisMenu("by", "A line for each", OtherListedAxes, Series));
        }

        foreach (var (axis, value) in Held)
        {
            menus.Add(ValueMenu(axis.Name, $"At {axis.Name}", Offered(axis), value));
        }

        menus.Add(ValueMenu("t", "At time", offeredTimes.Select(TimeAt), TimeAt(Time)));
        return Markup.Of($"""<form class="choices">{menus}<button>Show</button></form>""");
    }

    /// <summary>The axis of that name, or else p, or else the first.</summary>
    private static Parameter? ChooseAxis(string? name, List<Parameter> among) =>
        among.Find(axis => axis.Name == name) ?? among.Find(axis => axis == Parameter.P) ?? among.FirstOrDefault();

    private static string QueryText(AxisValue value) =>
        value.Word ?? value.Number!.Value.ToString(CultureInfo.InvariantCulture);

    private static Markup AxisMenu(string name, string label, IEnumerable<Parameter> axes, Parameter chosen) =>
        Menu(name, label, axes.Select(axis => Option(axis.Name, axis.Name, axis == chosen)));

    private static Markup ValueMenu(string name, string label, IEnumerable<AxisValue> values, AxisValue chosen) =>
        Menu(name, label, values.Select(value => Option(QueryText(value), Wording.Value(value), value == chosen)));

    private static Markup Menu(string name, string label, IEnumerable<Markup> options) =>
        Markup.Of($"""<label>{label} <select id="choose-{name}" name="{name}">{options}</select></label>""");

    private static Markup Option(string value, string label, bool isChosen) =>
        Markup.Of($"<option value=\"{value}\"{(isChosen ? " selected" : "")}>{label}</option>");

    private AxisValue ChooseValue(Parameter axis, IQueryCollection query)
    {
        var offered = Offered(axis);
        return offered.FirstOrDefault(value => QueryText(value) == query[axis.Name], offered[0]);
    }

    private AxisValue TimeAt(int index) => new(spec.Times[index]);

    private List<AxisValue> Offered(Parameter axis) => Subsample.Evenly(spec.ValuesOf(axis), MostOffered);
}
