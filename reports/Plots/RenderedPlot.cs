using OxyPlot;

namespace FtlOrleans.Reports;

/// <summary>A plot, laid out and drawn as SVG elements.</summary>
/// <param name="Heading">The title.</param>
/// <param name="Frame">The frame and what it holds, and the legend.</param>
/// <param name="FrameTop">The height that the title takes above the frame.</param>
/// <param name="Height">The height of the whole.</param>
internal sealed record RenderedPlot(string Heading, string Frame, double FrameTop, double Height)
{
    public string Elements => Heading + Frame;

    public static RenderedPlot Of(Plot plot)
    {
        var model = new PlotModel
        {
            DefaultFontSize = SvgText.FontSize,
            TextColor = SvgCanvas.Ink,
            PlotAreaBorderColor = OxyColor.Parse("#777777"),
            Padding = new(6, 4, 12, 6),
        };
        plot.Fill(model);
        ((IPlotModel)model).Update(updateData: true);

        // A trial on a tall sheet shows how much room the labels and the legend take, so that they never squeeze
        // the frame.
        const double Tall = 10_000;
        Render(model, new SvgCanvas(), 0, Tall);
        double height = Math.Ceiling(Tall - model.PlotArea.Height + plot.Height);

        var heading = new SvgCanvas();
        var frame = new SvgCanvas();
        double top = heading.DrawHeading(plot.Title, Plot.Width, size: 14);
        Render(model, frame, top, height);
        return new(heading.Finish(), frame.Finish(), top, top + height);
    }

    public string WithTitle(string title) => SvgCanvas.Document(title, Plot.Width, Height, Elements);

    private static void Render(PlotModel model, SvgCanvas canvas, double top, double height)
    {
        ((IPlotModel)model).Render(canvas, new OxyRect(0, top, Plot.Width, height));

        // OxyPlot would draw the stack trace in place of the plot.
        if (model.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException("A plot could not be drawn.", failure);
        }
    }
}
