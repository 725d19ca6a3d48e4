using System.Text.Json;
using FtlOrleans.Contracts;

namespace FtlOrleans.Reports;

/// <summary>A sweep's state and times in words, the same in the terminal, the pages and the result files.</summary>
public static class StatusWords
{
    private const double Minute = 60;
    private const double Hour = 60 * Minute;
    private const double Day = 24 * Hour;

    /// <summary>The word for a state, by the rule that names it in JSON: "running", "done" and so on.</summary>
    public static string State(SweepState state) => JsonNamingPolicy.SnakeCaseLower.ConvertName(state.ToString());

    /// <summary>A length of time, rounded in one unit: "2.5 s", "90 s", "14 min", "3.2 h".</summary>
    public static string Duration(double seconds) => seconds switch
    {
        < 10 => $"{seconds:0.#} s",
        < 2 * Minute => $"{seconds:0} s",
        < 2 * Hour => $"{seconds / Minute:0} min",
        < 2 * Day => $"{seconds / Hour:0.#} h",
        _ => $"{seconds / Day:#,0.#} days",
    };
}
