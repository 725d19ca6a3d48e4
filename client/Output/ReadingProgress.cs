namespace FtlOrleans.Client;

/// <summary>Shows how far a large file has been read.</summary>
internal sealed class ReadingProgress(long totalBytes, bool quiet, CancellationToken cancellation) : IDisposable
{
    // Going by size and not by time, a small file never shows progress and a large one always does.
    private const long QuietRows = 200_000;

    private readonly ProgressLine line = new(quiet, firstSeconds: 0);

    public void Report(long rows, long bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        if (rows >= QuietRows)
        {
            double? share = totalBytes > 0 ? Math.Min(1, bytes / (double)totalBytes) : null;
            line.Show(share, $"Read {rows:N0} rows" + (share is null ? "" : $" ({100 * share:0}%)"));
        }
    }

    public void Dispose() => line.Dispose();
}
