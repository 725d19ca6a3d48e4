using FtlOrleans.Contracts;
using FtlOrleans.Input;

namespace FtlOrleans.Fitting;

/// <summary>Reads spacings and speeds from a table, keeping the rows where both are finite and above 0.</summary>
public sealed class MeasurementReader
{
    public const int MaxRows = 100_000_000;
    public const int MaxGroups = 10_000;
    private const int MaxGroupName = 200;
    private const int RowsPerProgress = 4096;

    private static readonly string[] MissingMarks =
        ["nan", "na", "n/a", "#n/a", "null", "none", "-", "inf", "-inf", "infinity", "-infinity"];

    private readonly TableReader table;
    private readonly IReadOnlyList<string> names;
    private readonly ColumnChoice columns;
    private readonly Dictionary<string, SampleBuilder> groups = [];
    private readonly Dictionary<(int Column, Flaw Flaw), LeftOut> leftOut = [];
    private readonly List<string> notes = [];
    private long shortRows;
    private long firstShortLine;

    private MeasurementReader(TableReader table, MeasurementRequest request)
    {
        this.table = table;
        string[]? ngsim = table.HasHeader ? null : ColumnNames.OfNgsimText(table);
        names = ngsim ?? table.Columns;
        columns = new(names, request, $"{table.Source}:{table.HeaderLine}");
        if (!table.HasHeader)
        {
            string naming = ngsim is null ? "go by number" : "were read in NGSIM's order";
            notes.Add($"The file has no header, so its columns {naming}.");
        }

        if (table.HeaderLine > 1)
        {
            notes.Add($"The table starts on line {table.HeaderLine}; what stands above it was passed over.");
        }

        if (columns.Speed is null && !request.NoSpeed)
        {
            notes.Add("No speed column was recognised, so spacing is used alone. "
                + "If there is one, name it with --speed.");
        }
    }

    private enum Flaw
    {
        Missing,
        Text,
        Zero,
        Negative,
        ShortRow,
    }

    /// <summary>
    /// Reads to the end, and calls <paramref name="progress"/> now and then with the rows and bytes so far. That may
    /// throw to stop it.
    /// </summary>
    public static MeasuredTraffic Read(
        Stream stream, string source, MeasurementRequest request, Action<long, long>? progress = null)
    {
        var table = new TableReader(stream, source, request.Knows, request.DecimalMark)
        {
            DecimalAdvice = "Say which with --decimal point or --decimal comma.",
        };
        if (!table.Read())
        {
            throw new BadInputException(
                $"{source}:{table.HeaderLine}: there are no rows below the header. "
                + $"A fit needs at least {TrafficSample.MinRows}.");
        }

        var reader = new MeasurementReader(table, request);
        long rows = 0;
        do
        {
            rows++;
            if (rows > MaxRows)
            {
                throw table.Problem($"there are more rows than the limit of {MaxRows:N0}. "
                    + "Split the file, such as by site or by hour.");
            }

            reader.TakeRow();
            if (rows % RowsPerProgress == 0)
            {
                progress?.Invoke(rows, table.BytesRead);
            }
        }
        while (table.Read());

        return reader.Finish();
    }

    private void TakeRow()
    {
        if (table.IsMisaligned)
        {
            Count(columns.Headway, Flaw.ShortRow);
            return;
        }

        if (!IsUsable(columns.Headway, out double spacing))
        {
            return;
        }

        double speed = 0;
        if (columns.Speed is { } speedColumn && !IsUsable(speedColumn, out speed))
        {
            return;
        }

        var group = GroupOf(columns.By is { } by ? table.Span(by) : "");
        group.Add(spacing, columns.Speed is null ? null : speed);
        if (table.IsShort)
        {
            if (shortRows == 0)
            {
                firstShortLine = table.Line;
            }

            shortRows++;
        }
    }

    private bool IsUsable(int column, out double value)
    {
        if (!table.TryNumber(column, out value))
        {
            string text = table.Text(column);
            bool isMissing = text == "" || MissingMarks.Contains(text, StringComparer.OrdinalIgnoreCase);
            Count(column, isMissing ? Flaw.Missing : Flaw.Text);
            return false;
        }

        if (value <= 0)
        {
            Count(column, value == 0 ? Flaw.Zero : Flaw.Negative);
            return false;
        }

        if (value > TrafficSample.MaxValue || (value < 1 / TrafficSample.MaxValue && column == columns.Headway))
        {
            throw table.Problem($"{names[column]} is {value}, outside the limits of 1e-100 and 1e100. "
                + "Leave the cell empty if nothing was measured.");
        }

        return true;
    }

    private SampleBuilder GroupOf(ReadOnlySpan<char> name)
    {
        var byText = groups.GetAlternateLookup<ReadOnlySpan<char>>();
        if (byText.TryGetValue(name, out var group))
        {
            return group;
        }

        if (groups.Count >= MaxGroups || name.Length > MaxGroupName)
        {
            throw table.Problem($"--by is limited to {MaxGroups:N0} groups with names of {MaxGroupName} characters. "
                + "Choose a column such as the lane.");
        }

        group = new();
        byText[name] = group;
        return group;
    }

    /// <summary>Sorts numbers by their value, and names after them.</summary>
    private static double SortKey(string groupName)
    {
        double number = Numeral.Read(groupName, '.');
        return double.IsNaN(number) ? double.MaxValue : number;
    }

    private void Count(int column, Flaw flaw)
    {
        if (!leftOut.TryGetValue((column, flaw), out var tally))
        {
            string name = table.HasHeader || names != table.Columns ? names[column] : $"column {names[column]}";
            string reason = flaw switch
            {
                Flaw.Missing => $"with {name} empty or not finite",
                Flaw.Text => $"with {name} not a number, such as '{string.Concat(table.Text(column).Take(40))}'",
                Flaw.Zero => $"with {name} 0 ({(column == columns.Headway ? "no leader" : "standing")})",
                Flaw.Negative => $"with {name} below 0",
                _ => "with too few cells",
            };
            tally = new(reason, table.Line, flaw is Flaw.Text or Flaw.ShortRow);
            leftOut[(column, flaw)] = tally;
        }

        tally.Rows++;
    }

    private MeasuredTraffic Finish()
    {
        (string Name, TrafficSample Sample)[] samples =
        [
            .. groups.Select(group => (Name: group.Key, Sample: group.Value.Build()))
                .OrderBy(group => SortKey(group.Name))
                .ThenBy(group => group.Name, StringComparer.Ordinal),
        ];
        var all = samples is [var only]
            ? only.Sample
            : TrafficSample.Pooled([.. samples.Select(group => group.Sample)]);
        if (table.EmptyRows > 0)
        {
            notes.Add($"Empty or comment lines passed over: {table.EmptyRows:N0}.");
        }

        if (shortRows > 0)
        {
            notes.Add($"Rows that end early but were used: {shortRows:N0} (first on line {firstShortLine}). "
                + "Check that none is cut off.");
        }

        var traffic = new MeasuredTraffic(
            table.Source, names[columns.Headway], NameOf(columns.Speed), NameOf(columns.By), all)
        {
            Groups = columns.By is null ? [] : samples,
            LeftOut = [.. leftOut.Values.OrderByDescending(reason => reason.Rows)],
            Notes = notes,
        };
        string? obstacle = leftOut.Values.Where(reason => reason.Unreadable).Sum(reason => reason.Rows) > all.Rows
            ? "most rows cannot be read; write plain numbers without units, "
                + "or name other columns with --headway and --speed"
            : all.Obstacle;
        return obstacle is null
            ? traffic
            : throw new BadInputException($"{table.Source}: {obstacle}. {traffic.Account}");
    }

    private string? NameOf(int? column) => column is { } index ? names[index] : null;
}
