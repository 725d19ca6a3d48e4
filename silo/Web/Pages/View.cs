using System.Globalization;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Silo;

/// <summary>The part of a sweep that its page plots. It comes from the query, where anything unknown gives way to a default.</summary>
internal sealed class View
{
    private const int MostOffered = 50;

    private readonly Spec spec;
    private readonly List<int> times;

    public View(Spec spec, IQueryCollection query)
    {
        static Parameter? Chosen(string? key, IEnumerable<Parameter> among) =>
            among.OrderBy(axis => axis.Name != key).ThenBy(axis => axis != Parameter.P).FirstOrDefault();

        this.spec = spec;
        X = Chosen(query["x"], spec.SweptAxes);
        Series = Chosen(query["by"], spec.SweptAxes.Where(axis => axis != X));
        Held = [.. spec.SweptAxes.Where(axis => axis != X && axis != Series)
            .Select(axis => (axis, Offered(axis).OrderBy(value => Text(value) != query[axis.Name]).First()))];
        times = Picking.Evenly([.. Enumerable.Range(0, spec.Times.Length)], MostOffered);
        Time = times.OrderBy(time => Text(new(spec.Times[time])) == query["t"]).Last();
    }

    /// <summary>The axis along the plots. A sweep of one point has none, and is plotted against time.</summary>
    public Parameter? X { get; }

    /// <summary>The axis with a line for each value.</summary>
    public Parameter? Series { get; }

    public (Parameter Axis, AxisValue Value)[] Held { get; }

    /// <summary>An index into the spec's times.</summary>
    public int Time { get; }

    /// <summary>The indices of the times that are shown.</summary>
    public IReadOnlyList<int> Times => X is null ? times : [Time];

    public string Key => $"{X} {Series} {Time} {string.Join(' ', Held.Select(held => Text(held.Value)))}";

    public Markup Form()
    {
        static (string, string) OfAxis(Parameter axis) => (axis.Name, axis.Name);
        static (string, string) OfValue(AxisValue value) => (Text(value), Wording.Value(value));

        if (X is not { } x)
        {
            return Markup.Empty;
        }

        List<Markup> selects = [Select("x", "Against", spec.SweptAxes.Select(OfAxis), x.Name)];
        if (Series is { } series)
        {
            selects.Add(Select("by", "A line for each", spec.SweptAxes.Where(axis => axis != x).Select(OfAxis), series.Name));
        }

        selects.AddRange(Held.Select(held =>
            Select(held.Axis.Name, $"At {held.Axis.Name}", Offered(held.Axis).Select(OfValue), Text(held.Value))));
        selects.Add(Select("t", "At time", times.Select(time => OfValue(new(spec.Times[time]))), Text(new(spec.Times[Time]))));
        return Markup.Of($"""<form class="choices">{selects}<button>Show</button></form>""");
    }

    private static string Text(AxisValue value) => value.Word ?? value.Number!.Value.ToString(CultureInfo.InvariantCulture);

    private static Markup Select(string name, string label, IEnumerable<(string Value, string Label)> options, string chosen)
    {
        var items = options.Select(option =>
            Markup.Of($"<option value=\"{option.Value}\"{(option.Value == chosen ? " selected" : "")}>{option.Label}</option>"));
        return Markup.Of($"""<label>{label} <select id="choose-{name}" name="{name}">{items}</select></label>""");
    }

    private List<AxisValue> Offered(Parameter axis) => Picking.Evenly(spec.ValuesOf(axis), MostOffered);
}
