using System.Text.RegularExpressions;

namespace FtlOrleans.Fitting;

/// <summary>The units that files of traffic write after a column's name, or in a row below it.</summary>
internal static partial class Units
{
    private const string PerVehicle = @"(\s*[/_.]\s*(veh|vehicle|car|pcu))?";
    private const string Length = "(m|km|cm|mm|ft|feet|mi|miles?|met(er|re)s?)" + PerVehicle;
    private const string Time = "(s|secs?|seconds?|sek|ms|msec|milliseconds?|min|minutes?|h|秒)" + PerVehicle;
    private const string Speed = @"(m|ft|km|mi)([/_p. ]| per )?(s|sec|h|hr)(\^?-1|⁻¹)?|fps|kph|knots";
    private const string Any = $"{Speed}|{Length}|{Time}";

    /// <summary>The unit at the end of a name, as in <c>Gap [m]</c> and <c>speed_kmh</c>, or null.</summary>
    public static string? InName(string name) =>
        AtEnd().Match(name) is { Success: true } match ? match.Groups["unit"].Value : null;

    /// <summary>The unit that a cell holds with nothing else but brackets, or null.</summary>
    public static string? InCell(string cell)
    {
        string bare = cell.Trim('(', ')', '[', ']', ' ');
        return InName($"_{bare}") == bare ? bare : null;
    }

    /// <summary>The name without its unit and the marks around that.</summary>
    public static string Remove(string name) => AtEnd().Replace(name, "");

    public static bool IsTime(string? unit) => unit is not null && OnlyTime().IsMatch(unit);

    [GeneratedRegex($@"[\W_](?<unit>{Any})[\W_]{{0,3}}$", RegexOptions.IgnoreCase)]
    private static partial Regex AtEnd();

    [GeneratedRegex($"^({Time})$", RegexOptions.IgnoreCase)]
    private static partial Regex OnlyTime();
}
