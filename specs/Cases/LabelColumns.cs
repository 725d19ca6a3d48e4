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
        bool holdsValues = cells.Any(CouldBeValue);
        bool isNearAxis = axes.Nearest(name) is not null;
        if (Words().Matches(name) is not [.., var last] || !LabelWord().IsMatch(last.Value))
        {
            return name is "#" or "№" || !(holdsValues || isNearAxis || Vocabulary.IsKey(name));
        }

        // "Knudsen number" and "no" end as labels do, but may be meant for knudsen and nu.
        bool mayBeAxis = holdsValues && (isNearAxis || axes.Nearest(name[..last.Index]) is not null);
        return !mayBeAxis || last.Value.Equals("id", StringComparison.OrdinalIgnoreCase) || CountRows(cells);
    }

    /// <summary>Whether the cells are the numbers of their rows, from 0 or from 1.</summary>
    private static bool CountRows(IEnumerable<string> cells) =>
        cells.Select((cell, row) => TypedNumber.Parse(cell) - row).Distinct().Take(2).ToArray() is [0 or 1];

    private static bool CouldBeValue(string cell) =>
        Numeral.Of(cell).IsNumber
        || TypedNumber.Parse(cell.Replace(',', '.').Split(' ')[0]) is not null
        || Parameter.All.Any(axis => axis.Words is not null && Vocabulary.WordsOf(axis).Contains(cell));

    // The words of sample_id, RunOrder or "Case No.".
    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Words();

    [GeneratedRegex(
        "^((case|run|sample|row|sim|job|exp|uu|u|gu)?(id|name|no|nr|num|number|label)|labels|identifier|index|idx|row|"
        + "case|run|sample|scenario|experiment|trial|trajectory|design|point|block|group|order|tag|title|date|"
        + "notes?|comments?|remarks?|description|unnamed)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex LabelWord();
}
