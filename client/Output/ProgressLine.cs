using System.Diagnostics;
using FtlOrleans.Input;

namespace FtlOrleans.Client;

/// <summary>Progress on standard error: a live bar on a terminal, and elsewhere plain lines, ever fewer.</summary>
/// <param name="quiet">Shows nothing.</param>
/// <param name="firstSeconds">When the first plain line is due.</param>
internal sealed class ProgressLine(bool quiet, double firstSeconds = 1) : IDisposable
{
    private const int WidestBar = 24;
    private const int NarrowestBar = 8;
    private const int UsualTerminalWidth = 80;
    private const double RedrawSeconds = 0.1;
    private const double LeastSecondsBetweenLines = 2;
    private const double MostSecondsBetweenLines = 60;

    private static readonly bool IsTerminal =
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double dueSeconds = IsTerminal ? 0 : firstSeconds;
    private int shownWidth;

    /// <param name="share">From 0 to 1, or null where the whole is not known.</param>
    /// <param name="text">What stands beside the bar.</param>
    public void Show(double? share, string text)
    {
        double now = clock.Elapsed.TotalSeconds;
        if (quiet || now < dueSeconds)
        {
            return;
        }

        if (IsTerminal)
        {
            dueSeconds = now + RedrawSeconds;
            Redraw(share, text);
        }
        else
        {
            dueSeconds = now + Math.Clamp(now / 4, LeastSecondsBetweenLines, MostSecondsBetweenLines);
            Terminal.Note(text);
        }
    }

    /// <summary>Erases the bar.</summary>
    public void Dispose() => Console.Error.Write(shownWidth > 0 ? $"\r{new string(' ', shownWidth)}\r" : "");

    private void Redraw(double? share, string text)
    {
        // A line that wrapped could not be written over.
        int room = (Console.WindowWidth > 1 ? Console.WindowWidth : UsualTerminalWidth) - 1;
        int barWidth = Math.Min(WidestBar, room - text.Length - "[] ".Length);
        if (share is { } known && barWidth >= NarrowestBar)
        {
            string filled = new('#', (int)(Math.Clamp(known, 0, 1) * barWidth));
            text = $"[{filled.PadRight(barWidth)}] {text}";
        }

        string line = UserText.Printable(text);
        line = line[..Math.Min(line.Length, room)];
        Console.Error.Write($"\r{line.PadRight(Math.Min(shownWidth, room))}");
        shownWidth = line.Length;
    }
}
