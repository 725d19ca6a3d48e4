using System.Diagnostics;
using FtlOrleans.Input;

namespace FtlOrleans.Client;

/// <summary>Progress on standard error: a live bar on a terminal, and elsewhere a plain line, less often as time goes on.</summary>
/// <param name="quiet">Shows nothing.</param>
/// <param name="firstSeconds">When the first plain line is due.</param>
internal sealed class ProgressLine(bool quiet, double firstSeconds = 1) : IDisposable
{
    private const int BarWidth = 24;

    private readonly bool live = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double? due;
    private int shownWidth;

    /// <param name="share">From 0 to 1, or null where the whole is not known.</param>
    /// <param name="text">What stands beside the bar.</param>
    public void Show(double? share, string text)
    {
        double now = clock.Elapsed.TotalSeconds;
        if (quiet || now < (due ?? (live ? 0 : firstSeconds)))
        {
            return;
        }

        due = now + (live ? 0.1 : Math.Clamp(now / 4, 2, 60));
        if (!live)
        {
            Terminal.Note(text);
            return;
        }

        // A line that wrapped could not be written over.
        int room = Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79, bar = Math.Min(BarWidth, room - text.Length - 3);
        text = UserText.Printable(share is null || bar < 8 ? text
            : $"[{new string('#', (int)(Math.Clamp(share.Value, 0, 1) * bar)).PadRight(bar)}] {text}");
        text = text[..Math.Min(text.Length, room)];
        Console.Error.Write($"\r{text.PadRight(Math.Min(shownWidth, room))}");
        shownWidth = text.Length;
    }

    public void Dispose() => Console.Error.Write(shownWidth > 0 ? $"\r{new string(' ', shownWidth)}\r" : "");
}
