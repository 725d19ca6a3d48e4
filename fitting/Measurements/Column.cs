using System.Text.RegularExpressions;

namespace FtlOrleans.Fitting;

/// <summary>A column of measurements, with what its header says about it.</summary>
/// <param name="Name">Its name as the file has it.</param>
/// <param name="Unit">The unit in its name or below it, or null.</param>
public sealed partial record Column(string Name, string? Unit)
{
    /// <summary>Whether it holds times, as a time headway does.</summary>
    internal bool IsTime => Units.IsTime(Unit) || ColumnNames.IsTimeHeadway(Name) || Remark == "time";

    /// <summary>Whether its name says that it holds another speed than the follower's own.</summary>
    internal bool IsOtherSpeed => OtherSpeed().IsMatch(Name);

    /// <summary>Whether its name says that it holds another distance than that to the vehicle ahead.</summary>
    internal bool IsOtherGap => OtherGap().IsMatch(Remark);

    /// <summary>
    /// What stands in brackets after the name and is no unit, such as GPS in <c>Speed (GPS, m/s)</c>; or nothing.
    /// </summary>
    internal string Remark
    {
        get
        {
            string remark = Units.Remove($" {Bracketed().Match(Name).Groups[1].Value}").Trim(' ', ',', ';');
            return remark.Any(char.IsLetter) && !Follower().IsMatch(remark) ? remark.ToLowerInvariant() : "";
        }
    }

    /// <summary>The name and the unit, for a sentence.</summary>
    public override string ToString() => Unit is null ? $"'{Name}', with no unit given" : $"'{Name}', in {Unit}";

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(
        @"lead|preced|predecessor|front|ahead|previous|other|diff|delta|relative|lateral|limit|desired|target|"
        + @"(\b|_)(lv|rel|dv|max|prev)(\b|_)",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherSpeed();

    [GeneratedRegex(@"^(rear|behind|back|lag|lateral|left|right|side|desired|target|setting)$")]
    private static partial Regex OtherGap();

    [GeneratedRegex("^(in|ego|own|subject|follower|following|fv)( (vehicle|car))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Follower();
}
