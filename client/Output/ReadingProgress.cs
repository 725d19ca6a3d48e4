using System.Diagnostics;

namespace FtlOrleans.Client;

/// <summary>Shows how far a large file has been read: a live bar on a terminal, and a line now and then elsewhere.</summary>
internal sealed class ReadingProgress(long totalBytes, bool quiet, CancellationToken cancellation) : IDisposable
{
    private const int BarWidth = 24;

    // Going by size and not by time, a small file never shows progress and a large one always does.
    private const long QuietRows = 200_000;

    private readonly bool live = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly Stopwatch sinceShown = new();
    private int shownWidth;

    public void Report(long rows, long bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        if (quiet || rows < QuietRows || (sinceShown.IsRunning && sinceShown.Elapsed.TotalSeconds < (live ? 0.1 : 2)))
        {
            return;
        }

        sinceShown.Restart();
        double share = Math.Min(1, bytes / (double)totalBytes);
        string text = $"Read {rows:N0} rows" + (totalBytes > 0 ? $" ({100 * share:0}%)" : "");
        if (live)
        {
            text = totalBytes > 0 ? $"[{new string('#', (int)(share * BarWidth)),-BarWidth}] {text}" : text;
            Console.Error.Write($"\r{text}");
            shownWidth = text.Length;
        }
        else
        {
            Terminal.Note(text);
        }
    }

    public void Dispose()
    {
        if (shownWidth > 0)
        {
            Console.Error.Write($"\r{new string(' ', shownWidth)}\r");
        }
    }
}
