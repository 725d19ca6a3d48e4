using System.Globalization;
using FtlOrleans.Contracts;

namespace FtlOrleans.Fitting;

/// <summary>Picks the columns to read. Where more than one choice would do, it lists them and picks none.</summary>
internal sealed class ColumnChoice
{
    private const int Listed = 80;
    private const string TimeAdvice = "The model's headway is a distance: add a column of the time multiplied by "
        + "the speed, and name it with --headway.";

    private readonly IReadOnlyList<Column> columns;
    private readonly IReadOnlyList<string> names;
    private readonly MeasurementRequest request;
    private readonly string place;

    public ColumnChoice(IReadOnlyList<Column> columns, MeasurementRequest request, string place)
    {
        this.columns = columns;
        this.request = request;
        names = [.. columns.Select(column => column.Name)];
        this.place = place;
        int? headway = Find("--headway", request.Headway);
        int? speed = Find("--speed", request.Speed);
        By = Find("--by", request.By);
        (int Headway, int? Speed)[] pairs =
        [
            .. from spacing in headway is { } named ? [named] : Spacings(speed)
               from partner in request.NoSpeed || speed is not null ? [speed] : SpeedsFor(spacing)
               select (spacing, partner),
        ];
        (Headway, Speed) = pairs switch
        {
            [] => throw NoSpacing(),
            [var only] when only.Headway == only.Speed =>
                throw Problem($"{names[only.Headway]} cannot be both spacing and speed. Name two columns."),
            [var only] => only,
            _ => throw new BadInputException(
                [$"{place}: several columns would do. Choose one of:", .. pairs.Take(Listed).Select(Flags)]),
        };
        Leader = Where(ColumnNames.IsLeader) is [var leader] && leader != Headway && leader != Speed ? leader : null;
    }

    public int Headway { get; }

    public int? Speed { get; }

    public int? By { get; }

    /// <summary>The column that says which vehicle is ahead, if there is just one.</summary>
    public int? Leader { get; }

    private string Inventory =>
        $"The columns are: {string.Join(", ", names.Take(Listed))}{(names.Count > Listed ? " and more" : "")}.";

    public IEnumerable<string> Notes()
    {
        if (Speed is null && !request.NoSpeed)
        {
            yield return "No speed column was recognised, so spacing is used alone. "
                + "If there is one, name it with --speed.";
        }
    }

    /// <summary>Where the header speaks against the choice, or says something that was not understood.</summary>
    public IEnumerable<string> Doubts()
    {
        var headway = columns[Headway];
        if (headway.IsTime)
        {
            yield return $"'{headway.Name}' is a time, not a distance, but was fitted as the spacing. {TimeAdvice}";
        }
        else if (request.Headway is null && headway.Remark != "")
        {
            yield return NotUnderstood(headway, "the spacing", "--headway");
        }

        if (Speed is { } index && columns[index].IsOtherSpeed)
        {
            yield return $"'{names[index]}' was fitted as the follower's own speed, but its name says otherwise.";
        }
        else if (Speed is { } chosen && request.Speed is null && columns[chosen].Remark != "")
        {
            yield return NotUnderstood(columns[chosen], "the follower's speed", "--speed");
        }
        else if (Speed is null && !request.NoSpeed && Where(ColumnNames.IsSpeed) is [var other, ..] && other != Headway)
        {
            yield return $"'{names[other]}' is not the follower's own speed, so spacing is used alone. "
                + "Name the follower's with --speed.";
        }
    }

    private static string NotUnderstood(Column column, string role, string flag) =>
        $"'{column.Name}' was taken for {role}, though '{column.Remark}' is no unit that is known. "
        + $"Confirm or change that with {flag}.";

    private BadInputException NoSpacing()
    {
        var time = columns.FirstOrDefault(column =>
            column.IsTime && (ColumnNames.IsSpacing(column.Name) || ColumnNames.IsTimeHeadway(column.Name)));
        return time is null
            ? Problem($"no column is known to hold spacings. Name one with --headway COLUMN. {Inventory}")
            : Problem($"'{time.Name}' is a time, not a distance. {TimeAdvice} {Inventory}");
    }

    private int[] Spacings(int? speed)
    {
        bool isLoneColumn = names.Count == 1 && (names[0] == "1" || ColumnNames.Key(names[0]) == "s");
        int[] found = isLoneColumn ? [0] : Where(ColumnNames.IsSpacing);
        found = Array.FindAll(found, column => !columns[column].IsTime && !columns[column].IsOtherGap);

        // NGSIM's own data dictionary has Spacing, and Headway for the time headway.
        if (found.Length > 1 && names.Any(name => ColumnNames.Key(name) is "vehicleid" or "vehid"))
        {
            found = [.. found.Where(column => ColumnNames.Key(names[column]) != "headway")];
        }

        if (speed is not { } speedColumn)
        {
            return found;
        }

        // In a platoon, a speed goes with the gap ahead of its vehicle.
        string speedKey = ColumnNames.Key(names[speedColumn]);
        int[] ahead = [.. found.Where(column => ColumnNames.PlatoonSpeedFor(names[column]) == speedKey)];
        return ahead.Length > 0 ? ahead : found;
    }

    private int?[] SpeedsFor(int spacing)
    {
        string? platoonKey = ColumnNames.PlatoonSpeedFor(names[spacing]);
        int[] found = platoonKey is null ? [] : Where(name => ColumnNames.Key(name) == platoonKey);
        if (found.Length == 0)
        {
            found = OwnSpeeds(ColumnNames.IsSpeed);
        }

        if (found.Length == 0)
        {
            found = OwnSpeeds(ColumnNames.IsEgoSpeed);
        }

        if (found.Length == 0 && platoonKey is null)
        {
            found = OwnSpeeds(ColumnNames.IsPlatoonSpeed);
        }

        return [.. found.Where(column => column != spacing).Cast<int?>().DefaultIfEmpty()];
    }

    private int[] OwnSpeeds(Func<string, bool> matches) =>
        Array.FindAll(Where(matches), column => !columns[column].IsOtherSpeed);

    private int? Find(string flag, string? asked)
    {
        if (asked is null)
        {
            return null;
        }

        bool isNumber = int.TryParse(asked, CultureInfo.InvariantCulture, out int number);
        int[][] matches =
        [
            Where(name => name == asked),
            Where(name => name.Equals(asked.Trim(), StringComparison.OrdinalIgnoreCase)),
            Where(name => ColumnNames.HaveSameKey(name, asked)),
            isNumber && number >= 1 && number <= names.Count ? [number - 1] : [],
        ];
        return matches.FirstOrDefault(match => match.Length > 0) switch
        {
            null => throw Problem($"{flag} names '{asked}', but there is no such column. {Inventory}"),
            [var only] => only,
            var several => throw Problem($"{flag} '{asked}' matches columns "
                + $"{string.Join(" and ", several.Select(column => column + 1))}. Give its number."),
        };
    }

    private string Flags((int Headway, int? Speed) pair) =>
        $"  --headway {Argument(pair.Headway)}" + (pair.Speed is { } speed ? $" --speed {Argument(speed)}" : "");

    // A name that repeats, or that a shell would split, is given by its number.
    private string Argument(int column) =>
        names[column].All(c => char.IsLetterOrDigit(c) || c is '_' or '.')
        && names.Count(name => name == names[column]) == 1
            ? names[column]
            : $"{column + 1} ({names[column]})";

    private int[] Where(Func<string, bool> matches) =>
        [.. Enumerable.Range(0, names.Count).Where(column => matches(names[column]))];

    private BadInputException Problem(string cause) => new($"{place}: {cause}");
}
