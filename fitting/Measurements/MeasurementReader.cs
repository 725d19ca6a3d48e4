using System.Text;
using FtlOrleans.Contracts;
using FtlOrleans.Input;

namespace FtlOrleans.Fitting;

/// <summary>Reads spacings and speeds from a table, with an account of what it took and what it left out.</summary>
public sealed class MeasurementReader
{
    public const int MaxRows = 100_000_000;
    private const int RowsPerProgress = 4096;

    private static readonly string[] MissingMarks =
        ["nan", "na", "n/a", "#n/a", "null", "none", "-", "inf", "-inf", "infinity", "-infinity"];

    private readonly TableReader table;
    private readonly TableHeader header;
    private readonly ColumnChoice columns;
    private readonly double[] placeholders;
    private readonly GroupSet groups;
    private readonly LeftOutRows leftOut;
    private readonly SummaryRows summaries;
    private readonly SpeedSigns signs = new();

    /// <summary>The column that names each row's leader, if the file has one and fills it in.</summary>
    private readonly int? leaderColumn;

    private long shortRows;
    private long firstShortLine;

    private MeasurementReader(TableReader table, MeasurementRequest request)
    {
        this.table = table;
        header = new(table);
        columns = new(header.Columns, request, $"{table.Source}:{table.HeaderLine}");
        placeholders = [.. request.Missing];
        leaderColumn = columns.Leader is { } leader && table.IsFilledEarly(leader) ? leader : null;
        groups = new(table);
        leftOut = new(header.NameInSentence, columns.Headway);
        summaries = new(table, Use, line => leftOut.Count(columns.Headway, Flaw.Summary, line));
    }

    /// <summary>
    /// Reads to the end, and calls <paramref name="progress"/> now and then with the rows and bytes so far. That may
    /// throw to stop it.
    /// </summary>
    public static MeasuredTraffic Read(
        Stream stream, string source, MeasurementRequest request, Action<long, long>? progress = null)
    {
        var file = TableFile.Open(stream, source, request.ToTableRequest());
        var table = new TableReader(file.Text, source, request.Knows, request.DecimalMark)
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
        bool hasRow = !reader.header.HasRowOfUnits || table.Read();
        for (long rows = 1; hasRow; rows++)
        {
            if (rows > MaxRows)
            {
                throw table.Problem($"there are more rows than the limit of {MaxRows:N0}. "
                    + "Split the file, such as by site or by hour.");
            }

            reader.TakeRow();
            if (rows % RowsPerProgress == 0)
            {
                progress?.Invoke(rows, stream.CanSeek ? stream.Position : 0);
            }

            hasRow = table.Read();
        }

        return reader.Finish(file.Sheet);
    }

    private static bool IsMissing(ReadOnlySpan<char> cell)
    {
        foreach (string mark in MissingMarks)
        {
            if (cell.Equals(mark, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return cell.IsEmpty;
    }

    private static Flaw FlawOfText(ReadOnlySpan<char> cell) => IsMissing(cell) ? Flaw.Missing : Flaw.Text;

    /// <summary>An id of 0 may be a vehicle's. NGSIM and highD mean none by it, but then give a spacing of 0.</summary>
    private static bool NamesNoVehicle(ReadOnlySpan<char> id) =>
        id is not [>= '0' and <= '9', ..] && (id is ['-', >= '1' and <= '9', ..] || IsMissing(id));

    private void TakeRow()
    {
        if (table.IsMisaligned)
        {
            LeaveOut(columns.Headway, table.RepeatsHeader() ? Flaw.RepeatedHeader : Flaw.ShortRow);
            return;
        }

        if (!TryRead(columns.Headway, out double spacing) || !IsSpacing(spacing))
        {
            return;
        }

        double? speed = null;
        if (columns.Speed is { } speedColumn)
        {
            if (!TryRead(speedColumn, out double signed) || !IsMoving(speedColumn, signed))
            {
                return;
            }

            speed = signed;
        }

        var group = columns.By is { } by ? groups.Of(table.Span(by)) : groups.Unnamed;
        summaries.Take(new(spacing, speed, group, table.Line));
        if (table.IsShort)
        {
            if (shortRows == 0)
            {
                firstShortLine = table.Line;
            }

            shortRows++;
        }
    }

    private bool TryRead(int column, out double value)
    {
        if (!table.TryNumber(column, out value))
        {
            return LeaveOut(column, table.RepeatsHeader() ? Flaw.RepeatedHeader : FlawOfText(table.Span(column)));
        }

        if (placeholders.Length > 0 && placeholders.Contains(value))
        {
            return LeaveOut(column, Flaw.Placeholder);
        }

        return true;
    }

    private bool IsSpacing(double value)
    {
        if (summaries.IsSumOfEarlier(value))
        {
            return LeaveOut(columns.Headway, Flaw.Summary);
        }

        if (value <= 0)
        {
            return LeaveOut(columns.Headway, value == 0 ? Flaw.Zero : Flaw.Negative);
        }

        if (leaderColumn is { } leader && NamesNoVehicle(table.Span(leader)))
        {
            return LeaveOut(leader, Flaw.NoLeader);
        }

        if (value is < 1 / TrafficSample.MaxValue or > TrafficSample.MaxValue)
        {
            throw OutsideLimits(columns.Headway, value);
        }

        return true;
    }

    /// <summary>What a speed below 0 means is known only at the end, so its row is kept until then.</summary>
    private bool IsMoving(int column, double speed) => speed switch
    {
        0 => LeaveOut(column, Flaw.Zero),
        < -TrafficSample.MaxValue => LeaveOut(column, Flaw.Negative),
        > TrafficSample.MaxValue => throw OutsideLimits(column, speed),
        _ => true,
    };

    private BadInputException OutsideLimits(int column, double value) =>
        table.Problem($"{header.Columns[column].Name} is {value}, outside the limits of 1e-100 and 1e100. "
            + $"If nothing was measured, leave such rows out with --missing {value}.");

    /// <summary>Counts the current row as left out, and returns false to say that it is not usable.</summary>
    private bool LeaveOut(int column, Flaw flaw)
    {
        leftOut.Count(column, flaw, table.Line, flaw == Flaw.Text ? table.Span(column) : default);
        return false;
    }

    private void Use(Measurement row)
    {
        row.Group.Add(row.Spacing, row.Speed);
        if (row.Speed is { } speed)
        {
            signs.Add(speed, row.Line);
        }
    }

    private MeasuredTraffic Finish(string? sheet)
    {
        summaries.Finish();
        if (signs.Meaning == NegativeSpeeds.LeftOut)
        {
            leftOut.Count(columns.Speed!.Value, Flaw.Negative, signs.FirstNegativeLine, rows: signs.NegativeRows);
        }

        var samples = groups.Build(signs.Meaning);
        var all = samples is [var only]
            ? only.Sample
            : TrafficSample.Pooled([.. samples.Select(group => group.Sample)]);
        var traffic = new MeasuredTraffic(
            table.Source, header.Columns[columns.Headway], ColumnAt(columns.Speed), ColumnAt(columns.By)?.Name, all)
        {
            Groups = columns.By is null ? [] : samples,
            LeftOut = leftOut.Reasons,
            Notes = [.. Notes(sheet)],
        };
        string? obstacle = traffic.LeftOut.Where(reason => reason.Unreadable).Sum(reason => reason.Rows) > all.Rows
            ? "most rows cannot be read; write plain numbers without units, "
                + "or name other columns with --headway and --speed"
            : all.Obstacle;
        return obstacle is null
            ? traffic with { Doubts = [.. Doubts(traffic)] }
            : throw new BadInputException($"{table.Source}: {obstacle}. {traffic.Account}");
    }

    private IEnumerable<string> Notes(string? sheet)
    {
        if (sheet is not null)
        {
            yield return $"The sheet '{sheet}' was read.";
        }

        foreach (string note in header.Notes().Concat(columns.Notes()))
        {
            yield return note;
        }

        if (table.EmptyRows > 0)
        {
            yield return $"Empty or comment lines passed over: {table.EmptyRows:N0}.";
        }

        if (shortRows > 0)
        {
            yield return $"Rows that end early but were used: {shortRows:N0} (first on line {firstShortLine}). "
                + "Check that none is cut off.";
        }
    }

    private List<string> Doubts(MeasuredTraffic traffic)
    {
        List<string> doubts =
        [
            .. table.Doubts().Select(doubt => $"line {doubt.Line}: {doubt.Cause}"),
            .. columns.Doubts(),
            .. SampleDoubts.Of(traffic.All, traffic.Headway, traffic.Speed),
            .. groups.Doubts(),
        ];
        if (signs.Meaning == NegativeSpeeds.BySize)
        {
            doubts.Add($"{traffic.SpeedColumn} is below 0 in {signs.NegativeRows:N0} rows (first on line "
                + $"{signs.FirstNegativeLine}). The sign was taken for the direction, and the size was fitted.");
        }

        if (summaries.CommonTotal is { } label)
        {
            doubts.Add($"many rows are labelled '{label}', and were used. If they sum up others, remove them.");
        }

        if (table.HasLegacyBytes && !traffic.Groups.All(group => Ascii.IsValid(group.Name)))
        {
            doubts.Add(TextFile.LegacyWarning);
        }

        return doubts;
    }

    private Column? ColumnAt(int? column) => column is { } index ? header.Columns[index] : null;
}
