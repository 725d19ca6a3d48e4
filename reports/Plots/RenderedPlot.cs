using OxyPlot;

namespace FtlOrleans.Reports;

/// <summary>A plot, laid out and drawn as SVG elements.</summary>
/// <param name="Elements">The title, the frame and what it holds, and the legend.</param>
/// <param name="FrameTop">The height that the title takes above the frame.</param>
/// <param name="Height">The height of the whole.</param>
internal sealed record RenderedPlot(string Elements, double FrameTop, double Height)
{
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

        var canvas = new SvgCanvas();
        double top = canvas.DrawHeading(plot.Title, Plot.Width, size: 14);
        Render(model, canvas, top, height);
        return new(canvas.Finish(), top, top + height);
    }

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
