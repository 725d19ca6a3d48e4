using FtlOrleans.Contracts;
using FtlOrleans.Reports;

namespace FtlOrleans.Silo;

/// <summary>A sweep's status as both pages word it.</summary>
public static class Progress
{
    public static string Word(SweepStatus status) => StatusWords.State(status.State);

    public static Markup Badge(SweepStatus status) => Markup.Of($"""<span class="state {Word(status)}">{Word(status)}</span>""");

    public static long Percent(SweepStatus status) => 100 * (status.Runs.Done + status.Runs.Failed) / Math.Max(1, status.Runs.Total);

    public static Markup Bar(SweepStatus status) => Markup.Of(
        $"""<progress aria-label="Runs ended" max="{status.Runs.Total}" value="{status.Runs.Done + status.Runs.Failed}"></progress>""");

    /// <summary>In UTC, since the silo does not know where its reader is.</summary>
    public static Markup Submitted(SweepStatus status) =>
        Markup.Of($"""<time datetime="{status.Submitted:O}">{status.Submitted.UtcDateTime:yyyy-MM-dd HH:mm} UTC</time>""");
}
