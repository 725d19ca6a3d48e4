using System.Text;
using FtlOrleans.Contracts;
using FtlOrleans.Fitting;

namespace FtlOrleans.Tests;

/// <summary>Files that hold the same twelve measurements, each in a way that invites a wrong reading.</summary>
[OnlyComputes]
public class MisreadTests
{
    private static readonly double[] Spacings = [7, 9, 10, 12, 14, 15, 17, 19, 22, 26, 31, 44];
    private static readonly double[] Speeds = [12.5, 14.2, 15, 16.4, 17.5, 18, 18.9, 19.7, 20.6, 21.7, 22.7, 24.4];

    // In a row, {0} is its number from 1, {1} the spacing and {2} the speed.
    [Theory]
    [InlineData("\"spacing\" \"speed\"", "\"{0}\" {1} {2}", "")]
    [InlineData("\"spacing\";\"speed\"", "\"car {0}\";{1};{2}", "")]
    [InlineData("spacing\tspeed", "{0}\t{1}\t{2}", "")]
    [InlineData("     spacing  speed", "{1,-4}{1,8}{2,7}", "")]
    [InlineData("     spacing  speed", "{0,-4}{1,8}{2,7}", "")]
    [InlineData("     spacing  speed\ncar", "{0,-4}{1,8}{2,7}", "")]
    [InlineData("spacing,speed", "{1},{2},", "")]
    [InlineData("spacing,speed\nm,km/h", "{1},{2}", "")]
    [InlineData("spacing,speed", "{1},{2}", "Spacing,Speed\n")]
    [InlineData("spacing,speed", "{1},{2}", "speed,by radar\n", "not a number")]
    [InlineData("gap,Speed (leader),v_ego", "{1},{0},{2}", "")]
    [InlineData("gap,speed [lead vehicle],speed (follower)", "{1},{0},{2}", "")]
    [InlineData("gap (rear),gap (m),speed", "{0},{1},{2}", "")]
    [InlineData("headway_s,spacing,speed", "{0},{1},{2}", "")]
    [InlineData("gap,speed (GPS)", "{1},{2}", "", "'gps' is no unit")]
    [InlineData("gap,speed,leader_id", "{1},{2},car{0}", "1000,29,\n1000,29,NA\n", "2 with no leader in leader_id")]
    [InlineData("gap,speed,Preceding", "{1},{2},0", "250,29,-1\n", "1 with no leader")]
    [InlineData("gap,speed,leader", "{1},{2},", "")]
    [InlineData("car,gap,speed", "{0},{1},{2}", "Total,226,221.6\n", "1 with totals or means")]
    [InlineData("car,gap,speed", "{0},{1},{2}", ",226,18.5\n", "1 with totals or means")]
    [InlineData("gap,speed,car", "{1},{2},c{0}", "18.8,18.5,Mean:\n44,24.4,max\n", "2 with totals or means")]
    [InlineData("car,gap,speed\nGrand Total,226,221.6", "c{0},{1},{2}", "", "(first on line 2)")]
    [InlineData("car,gap,speed\nAverage,18.8,18.5", "{0},{1},{2}", "", "(first on line 2)")]
    [InlineData("setting,gap,speed", "max,{1},{2}", "")]
    [InlineData("gap,speed", "{1},{2}", "3,-0.01\n3,-0.02\n4,-0.03\n4,-0.1\n", "4 with speed below 0")]
    [InlineData("gap,speed", "{1},{2}", "30,-9\n31,-9\n32,-9\n33,-9\n", "4 with speed below 0")]
    [InlineData("gap,speed", "{1},-{2}", "", "the size was fitted")]
    [InlineData("5,6\n7,8\ngap,speed", "{1},{2}", "", "line 1: this looks like a row of data")]
    public void The_twelve_rows_are_found_with_a_warning_only_where_there_is_doubt(
        string above, string row, string below, string warning = null)
    {
        var traffic = Read(Table(above, row) + below);

        Assert.Equal(Spacings, traffic.All.Spacings);
        Assert.Equal(Speeds, traffic.All.Speeds);
        if (warning is null)
        {
            Assert.Empty(traffic.Warnings);
        }
        else
        {
            Assert.Contains(warning, Assert.Single(traffic.Warnings));
        }
    }

    [Theory]
    [InlineData("gap,speed\n5,6\n\nid,gap,speed,headway", "{0},{1},{2},1", "", "t.csv:4: line 4 is a second header")]
    [InlineData("gap,speed", "{1},{2}", "speed,gap\n20,30\n", "t.csv:14: line 14 is a second header")]
    [InlineData("gap,speed", "{1},{2}", "id,gap,speed\n1,20,30\n", "t.csv:14: line 14 is a second header")]
    [InlineData("id,gap,speed,note", "{0},{1},{2},", "13,1,204.5,18,\n", "t.csv:14: this row has 5 cells")]
    [InlineData("id,gap,speed,note", "{0},{1},{2},,", "13,1,204.5,18,,\n", "t.csv:14: this row has 6 cells")]
    [InlineData("gap,speed", "{1},{0},5", "", "t.csv:2: this row has 3 cells")]
    [InlineData("     gap  speed", "{0,-4}{1,4}{2,7}", "..   ...    ...\n", "pandas left out")]
    [InlineData("    gap  speed  \\", "{0} {1} {2}", "", "pandas left out or wrapped")]
    [InlineData("Headway (s/veh),Speed (m/s)", "{1},{2}", "", "is a time, not a distance")]
    [InlineData("Gap [sec],Speed", "{1},{2}", "", "is a time, not a distance")]
    [InlineData("Headway..s.,Speed", "{1},{2}", "", "is a time, not a distance")]
    [InlineData("time_headway,speed", "{1},{2}", "", "is a time, not a distance")]
    [InlineData("headway,speed\n[s],[m/s]", "{1},{2}", "", "is a time, not a distance")]
    [InlineData("[", "{{\"gap\": {1}, \"speed\": {2}}},", "]", "this is JSON")]
    [InlineData("<?xml version=\"1.0\"?>", "<car gap=\"{1}\"/>", "", "this is XML")]
    public void What_would_be_misread_is_refused_with_the_cause(string above, string row, string below, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(Table(above, row) + below)).Message);

    [Theory]
    [InlineData("gap,speed", "{1},{2}", "1000,29\n1000,29\n", "2 rows share the largest value of gap, 1000")]
    [InlineData("gap,speed", "{1},{2}", "50,29\n50,28\n50,27\n", "3 rows share the largest value of gap, 50")]
    [InlineData("gap,speed", "{1},{2}", "9999.99,29\n", "--missing 9999.99")]
    [InlineData("gap,speed", "{1},{2}", "20,999\n", "the largest value of speed is 999")]
    [InlineData("headway,speed", "1.{0},{2}", "", "it looks like a time")]
    [InlineData("gap,Speed (leader)", "{1},{2}", "", "'Speed (leader)' is not the follower's own speed")]
    [InlineData("gap,speed", "{1},{2}", "20,19,\n", "line 14: this row has more cells than the others")]
    [InlineData("lane,gap,speed", "Total,{1},{2}", "", "many rows are labelled 'Total'")]
    public void What_may_be_misread_is_warned_of(string above, string row, string below, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(Table(above, row) + below).Warnings));

    [Theory]
    [InlineData("Headway (s),speed", "headway", null, "'Headway (s)' is a time, not a distance")]
    [InlineData("gap,Speed (leader)", null, "speed", "its name says otherwise")]
    public void A_column_that_is_named_is_used_but_its_header_is_heeded(
        string header, string? headway, string? speed, string warning)
    {
        var traffic = Read(Table(header, "{1},{2}"), new(headway, speed));

        Assert.Equal(Speeds, traffic.All.Speeds);
        Assert.Contains(warning, Assert.Single(traffic.Warnings));
    }

    [Fact]
    public void Placeholders_that_are_named_are_left_out()
    {
        var traffic = Read(Table("gap,speed", "{1},{2}") + "1000,29\n20,999\n", new() { Missing = [999, 1000] });

        Assert.Equal(Spacings, traffic.All.Spacings);
        Assert.Equal((2, 0), (traffic.RowsLeftOut, traffic.Warnings.Count()));
    }

    [Fact]
    public void Both_directions_of_a_road_are_fitted()
    {
        string text = Table("dhw,xVelocity,lane", "{1},{2},5") + Table("", "{1},-{2},2");

        var traffic = Read(text, new(Speed: "xVelocity", By: "lane"));

        Assert.Equal(["2", "5"], traffic.Groups.Select(group => group.Name));
        Assert.All(traffic.Groups, group => Assert.Equal(Speeds, group.Sample.Speeds));
    }

    [Theory]
    [InlineData("1.0", "1", "1", 0)]
    [InlineData("\"2,00\"", "2", "2", 0)]
    [InlineData("1.10", "1.1", "1.1", 1)]
    [InlineData("on ramp", "on\u00a0ramp", "on ramp", 0)]
    [InlineData("left", "Left", "Left left", 1)]
    [InlineData("90071992547409921", "90071992547409922", "90071992547409921 90071992547409922", 0)]
    public void Spellings_of_one_label_are_one_group(string one, string other, string groups, int warnings)
    {
        var traffic = Read(Table("lane,gap", one + ",{1}") + Table("", other + ",{1}"), new(By: "lane"));

        Assert.Equal(groups, string.Join(' ', traffic.Groups.Select(group => group.Name)));
        Assert.Equal(warnings, traffic.Warnings.Count());
    }

    [Theory]
    [InlineData("Gap [ft],speed_kmh", "The spacing is 'Gap [ft]', in ft. The follower's speed is 'speed_kmh', in kmh.")]
    [InlineData("gap,v\n(m),(m/s)", "The spacing is 'gap', in m. The follower's speed is 'v', in m/s.")]
    [InlineData("gap,x", "The spacing is 'gap', with no unit given.")]
    public void The_reader_says_what_it_took_with_the_units(string header, string reading) =>
        Assert.Equal(reading, Read(Table(header, "{1},{2}")).Reading);

    [Fact]
    public async Task Packed_files_give_the_same_sample()
    {
        string text = Table("id,note,gap,speed,lane,leader", "{0},x,{1},{2},2,car") + "13,x,900,30,2,\n";
        byte[][] files = [PackedFiles.Gzip(text), PackedFiles.Workbook(("A", text)), await PackedFiles.Parquet(text)];

        Assert.All(files, file =>
        {
            var (name, sample) = MeasurementReader.Read(new MemoryStream(file), "t", new(By: "5")).Groups.Single();
            Assert.Equal("2", name);
            Assert.Equal(Spacings, sample.Spacings);
            Assert.Equal(Speeds, sample.Speeds);
        });
    }

    private static string Table(string above, string row) => above + "\n"
        + string.Concat(Spacings.Select((spacing, i) => string.Format(null, row + "\n", i + 1, spacing, Speeds[i])));

    private static MeasuredTraffic Read(string text, MeasurementRequest request = null) =>
        MeasurementReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "t.csv", request ?? new());
}
