using OxyPlot;
using OxyPlot.Annotations;

namespace FtlOrleans.Reports;

/// <summary>A titled plot. Every label is shown as plain text, and the same plot always gives the same bytes.</summary>
public abstract record Plot(string Title, PlotAxis X, PlotAxis Y)
{
    /// <summary>In SVG units; narrow enough that the labels can still be read on a phone.</summary>
    internal const double Width = 480;

    /// <summary>The height of the framed area. The title, labels and legend add what they need.</summary>
    public double Height { get; init; } = 250;

    /// <summary>
    /// One <c>svg</c> element without ids or styles, fit for a file of its own or for any number of places in a page.
    /// </summary>
    public string ToSvg() => RenderedPlot.Of(this).WithTitle(Title);

    /// <summary>The same plot with its labels in <see cref="Notation"/>.</summary>
    public virtual Plot Typeset() => this with { Title = Notation.Typeset(Title), X = X.Typeset(), Y = Y.Typeset() };

    /// <summary>Adds the axes and what is drawn between them.</summary>
    internal abstract void Fill(PlotModel model);

    private protected static void MarkAsEmpty(PlotModel model)
    {
        var note = new TextAnnotation { Text = "No data", TextPosition = new(0.5, 0.5), StrokeThickness = 0 };
        model.Annotations.Add(note);
    }
}
