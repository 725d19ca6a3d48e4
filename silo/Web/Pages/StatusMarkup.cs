using FtlOrleans.Contracts;
using FtlOrleans.Reports;

namespace FtlOrleans.Silo;

/// <summary>A sweep's status as both pages show it.</summary>
internal static class StatusMarkup
{
    public static Markup Badge(SweepStatus status)
    {
        string state = status.Damage is null ? StatusWords.State(status.State) : "damaged";
        return Markup.Of($"""<span class="state {state}">{state}</span>""");
    }

    public static long Percent(SweepStatus status) => 100 * RunsEnded(status) / Math.Max(1, status.Runs.Total);

    public static Markup Bar(SweepStatus status) => Markup.Of(
        $"""<progress aria-label="Runs ended" max="{status.Runs.Total}" value="{RunsEnded(status)}"></progress>""");

    /// <summary>In UTC, since the silo does not know where its reader is.</summary>
    public static Markup Submitted(SweepStatus status)
    {
        var time = status.Submitted;
        return Markup.Of($"""<time datetime="{time:O}">{time.UtcDateTime:yyyy-MM-dd HH:mm} UTC</time>""");
    }

    private static long RunsEnded(SweepStatus status) => status.Runs.Done + status.Runs.Failed;
}
