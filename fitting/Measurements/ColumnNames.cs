using System.Globalization;
using System.Text.RegularExpressions;
using FtlOrleans.Input;

namespace FtlOrleans.Fitting;

/// <summary>What NGSIM, OpenACC and the files derived from them call their columns.</summary>
internal static partial class ColumnNames
{
    private const string NgsimStart =
        "Vehicle_ID Frame_ID Total_Frames Global_Time Local_X Local_Y Global_X Global_Y "
        + "v_Length v_Width v_Class v_Vel v_Acc Lane_ID";

    private const string NgsimArterial = "O_Zone D_Zone Int_ID Section_ID Direction Movement";
    private const string NgsimEnd = "Preceding Following Space_Headway Time_Headway";

    /// <summary>
    /// A name without its letter case, punctuation and unit: <c>Space Headway (ft)</c> gives <c>spaceheadway</c>.
    /// </summary>
    public static string Key(string name) =>
        string.Concat(Unit().Replace(name, "").Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static bool HaveSameKey(string name, string other) => Key(name) != "" && Key(name) == Key(other);

    public static bool IsSpacing(string name) => Spacing().IsMatch(Key(name));

    public static bool IsTimeHeadway(string name) => TimeHeadway().IsMatch(Key(name));

    /// <summary>Whether people use the name for a time as well as for a distance.</summary>
    public static bool MayBeTime(string name) => Key(name) is "headway" or "headways" or "hdwy" or "gap";

    /// <summary>Whether the column says which vehicle is ahead.</summary>
    public static bool IsLeader(string name) => Leader().IsMatch(Key(name));

    /// <summary>The follower's speed as files of automated driving name it.</summary>
    public static bool IsEgoSpeed(string name) => Key(name) is "vego" or "egov" or "speedego" or "velocityego";

    public static bool IsSpeed(string name) => Speed().IsMatch(Key(name));

    /// <summary>
    /// Whether the name is one of OpenACC's Speed1, Speed2 and so on, one for each vehicle of a platoon.
    /// </summary>
    public static bool IsPlatoonSpeed(string name) => Numbered(name, "speed") is not null;

    /// <summary>In OpenACC, IVS<i>k</i> is the gap ahead of vehicle <i>k</i> + 1. Null for any other name.</summary>
    public static string? PlatoonSpeedFor(string spacing) =>
        Numbered(spacing, "ivs") is { } k ? $"speed{k + 1}" : null;

    /// <summary>
    /// The columns of NGSIM's text files, which have no header, if the current row looks like one of theirs.
    /// </summary>
    public static string[]? OfNgsimText(TableReader table)
    {
        string[]? names = table.Columns.Count switch
        {
            18 => $"{NgsimStart} {NgsimEnd}".Split(' '),
            24 => $"{NgsimStart} {NgsimArterial} {NgsimEnd}".Split(' '),
            25 => $"{NgsimStart} {NgsimArterial} {NgsimEnd} Location".Split(' '),
            _ => null,
        };
        if (names is null)
        {
            return null;
        }

        bool IsWhole(string name, double max = double.MaxValue) =>
            table.TryNumber(Array.IndexOf(names, name), out double value)
            && double.IsInteger(value) && value >= 0 && value <= max;

        bool looksRight = IsWhole("Vehicle_ID") && IsWhole("Frame_ID") && IsWhole("v_Class", max: 3)
            && IsWhole("Preceding") && IsWhole("Following");
        return looksRight ? names : null;
    }

    /// <summary>The number after a stem, such as 2 for Speed2. Null for a name of another form.</summary>
    private static int? Numbered(string name, string stem)
    {
        string key = Key(name);
        if (!key.StartsWith(stem, StringComparison.Ordinal))
        {
            return null;
        }

        return int.TryParse(key.AsSpan(stem.Length), CultureInfo.InvariantCulture, out int number) ? number : null;
    }

    [GeneratedRegex(
        @"\([^()]*\)$|\[[^\[\]]*\]$|[_ ](m|ft|feet|met(er|re)s|(m|ft)[/_p]?s|fps|mph|km[/_p]?h|kph)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Unit();

    [GeneratedRegex(
        "^((leader|leading|lead|preceding|predecessor|front)(veh|vehicle|car)?id|"
        + "(leader|preceding|predecessor)(veh|vehicle)?|lead(ing)?(veh|vehicle)|id(leader|lead)|lvid)$")]
    private static partial Regex Leader();

    [GeneratedRegex("^(spacings?|(space|spatial|distance)?(headways?|hdwy|gap)|dhw|ivs[0-9]{0,4})$")]
    private static partial Regex Spacing();

    [GeneratedRegex("^(time(headway|hdwy|gap)|(headway|gap)(time|sec|second)|thw)s?$")]
    private static partial Regex TimeHeadway();

    [GeneratedRegex("^((v|veh|vehicle|mean|follower|ego)?(speed|vel|velocity)(follower|fav)?|v|vfollower|followerv)$")]
    private static partial Regex Speed();
}
