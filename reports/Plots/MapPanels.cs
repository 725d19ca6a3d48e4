using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace FtlOrleans.Reports;

/// <summary>Heat maps side by side, each under its title. They share their grid and one scale of shades.</summary>
internal sealed record MapPanels(string Title, IReadOnlyList<HeatMap> Panels) : Plot(Title, Panels[0].X, Panels[0].Y)
{
    /// <summary>Between two panels, as a share of the width of all.</summary>
    private const double Gap = 0.07;

    public override Plot Typeset() =>
        new MapPanels(Notation.Typeset(Title), [.. Panels.Select(panel => (HeatMap)panel.Typeset())]);

    internal override void Fill(PlotModel model)
    {
        var valueScale = AxisScale.Covering(Panels[0].Value, Panels.SelectMany(panel => panel.Values.Cast<double>()));
        model.PlotAreaBorderThickness = new(0);
        model.Axes.Add(Panels[0].YScale.ToAxis(AxisPosition.Left, grid: false));
        model.Axes.Add(valueScale.ToColourBar(HeatMap.Shades));
        double share = (1 + Gap) / Panels.Count;
        foreach (var (index, panel) in Panels.Index())
        {
            var below = panel.XScale.ToPartOfBottom(start: index * share, end: ((index + 1) * share) - Gap);
            below.Key = $"panel {index}";
            model.Axes.Add(below);
            model.Axes.Add(TitleAbove(below, panel.Title));
            var cells = panel.Cells(valueScale);
            cells.XAxisKey = below.Key;
            model.Series.Add(cells);
            model.Annotations.Add(FrameAround(below, model.PlotAreaBorderColor));
        }
    }

    private static Frame FrameAround(Axis below, OxyColor colour) => new()
    {
        XAxisKey = below.Key,
        MinimumX = 0,
        MaximumX = 1,
        MinimumY = 0,
        MaximumY = 1,
        Fill = OxyColors.Undefined,
        Stroke = colour,
        StrokeThickness = 1,
    };

    private LinearAxis TitleAbove(Axis below, string title) => new()
    {
        Position = AxisPosition.Top,
        StartPosition = below.StartPosition,
        EndPosition = below.EndPosition,
        Title = SvgText.Literal(title, (Width - 100) / Panels.Count),
        ClipTitle = false,
        TickStyle = TickStyle.None,
        AxisTickToLabelDistance = 0,
        AxisTitleDistance = 7,
        LabelFormatter = _ => "",
    };

    /// <summary>OxyPlot would cut off the outer half of its line.</summary>
    private sealed class Frame : RectangleAnnotation
    {
        public override OxyRect GetClippingRect() => OxyRect.Everything;
    }
}
