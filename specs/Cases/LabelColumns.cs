using System.Text.RegularExpressions;
using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// Tells a design's labels from its misspelt axes. A wrong guess would leave an axis at its default in silence, so a
/// column is a label only if its name says so, or if neither its name nor its cells could be those of an axis.
/// </summary>
internal static partial class LabelColumns
{
    /// <summary>Whether a column that names no axis is a label.</summary>
    public static bool IsLabel(string name, IEnumerable<string> cells, Vocabulary axes)
    {
        if (NamesLabel(name))
        {
            return true;
        }

        return !Vocabulary.IsKey(name) && axes.Nearest(name) is null && !cells.Any(CouldBeValue);
    }

    /// <summary>Whether a name ends in a word for a label, as sample_id, RunOrder and "Case No." do.</summary>
    public static bool NamesLabel(string name) =>
        name is "#" or "№" || (Words().Matches(name) is [.., var last] && LabelWord().IsMatch(last.Value));

    private static bool CouldBeValue(string cell) =>
        Numeral.Of(cell).IsNumber
        || TypedNumber.Parse(cell.Replace(',', '.').Split(' ')[0]) is not null
        || Parameter.All.Any(axis => axis.Words is not null && Vocabulary.WordsOf(axis).Contains(cell));

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Words();

    [GeneratedRegex(
        "^((case|run|sample|row|sim|job|exp|uu|u|gu)?(id|name|no|nr|num|number|label)|labels|identifier|index|idx|row|"
        + "case|run|sample|scenario|experiment|trial|trajectory|design|point|block|group|order|tag|title|date|"
        + "notes?|comments?|remarks?|description|unnamed)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex LabelWord();
}
