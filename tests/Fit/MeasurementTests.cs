using System.Text;
using FtlOrleans.Contracts;
using FtlOrleans.Fitting;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class MeasurementTests
{
    private const string Platoon = "Time,Speed1,Speed2,Speed3,IVS1,IVS2";

    [Theory]
    [InlineData("Vehicle_ID,v_Vel,Space_Headway,Time_Headway", null, null, "Space_Headway", "v_Vel")]
    [InlineData("V_VEL,SPACE_HDWY,TIME_HDWY", null, null, "SPACE_HDWY", "V_VEL")]
    [InlineData("Vehicle ID,Vehicle Velocity,Spacing,Headway", null, null, "Spacing", "Vehicle Velocity")]
    [InlineData("v_leader,v_follower,spacing,dv", null, null, "spacing", "v_follower")]
    [InlineData("Headway (s),Gap [m],speed_kmh", null, null, "Gap [m]", "speed_kmh")]
    [InlineData("Time,Speed1,Speed2,IVS1", null, null, "IVS1", "Speed2")]
    [InlineData(Platoon, "ivs2", null, "IVS2", "Speed3")]
    [InlineData(Platoon, null, "Speed2", "IVS1", "Speed2")]
    [InlineData("Speed1,IVS1", null, null, "IVS1", null)]
    [InlineData("Abstand,Tempo", "1", "tempo", "Abstand", "Tempo")]
    [InlineData("spacing", null, null, "spacing", null)]
    public void Columns_are_recognised_or_named(
        string header, string? headway, string? speed, string expectedHeadway, string? expectedSpeed)
    {
        var traffic = Read("Date,9,10,2019\nVehicle_order,A,B,\n" + Table(header), new(headway, speed));
        Assert.Equal(
            (expectedHeadway, expectedSpeed, 12),
            (traffic.HeadwayColumn, traffic.SpeedColumn, traffic.All.Rows));
    }

    [Theory]
    [InlineData(Platoon, null, "  --headway IVS1 --speed Speed2\n  --headway IVS2 --speed Speed3")]
    [InlineData("gap,spacing", null, "  --headway gap\n  --headway spacing")]
    [InlineData("gap,gap", "gap", "matches columns 1 and 2")]
    [InlineData("x,y", null, "The columns are: x, y.")]
    [InlineData("x,gap", "z", "no such column")]
    public void Columns_that_are_unclear_are_listed(string header, string? headway, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadInputException>(() => Read(Table(header), new(headway))).Message);

    [Theory]
    [InlineData("")]
    [InlineData("101 203 0 1 2 1 ")]
    public void NGSIMs_text_files_need_no_header(string arterial)
    {
        var rows = Enumerable.Range(1, 12).Select(i =>
            $"   7  {i} 884 1113433136100  16.8  48.2 6042842.1 2133117.6 14.3 6.4 2 12.50  0.00 2 "
            + $"{arterial}5 0  {20 + i}.25  2.10\r\n");
        var traffic = Read(string.Concat(rows) + "   7  13 884", new(By: "lane_id"));
        Assert.Equal(
            (21.25, 12.5, "2"),
            (traffic.All.Spacings[0], traffic.All.Speeds[0], traffic.Groups.Single().Name));
        Assert.Equal("Rows left out: 1 with too few cells (first on line 13).", traffic.Account);
    }

    [Fact]
    public void Every_row_left_out_is_counted_once_under_its_reason()
    {
        string text = Table("gap,speed") + "0,0\n0,5\n-1,5\n,5\nNaN,5\n\nfar,5\n5,0\n5\n";
        Assert.Equal(
            "Rows left out: 2 with gap 0 (no leader); 2 with gap empty or not finite; "
            + "1 with gap below 0 (first on line 16); "
            + "1 with gap not a number, such as 'far' (first on line 20); 1 with speed 0 (standing); "
            + "1 with speed empty or not finite.",
            Read(text, new()).Account);
        var alone = Read(text, new() { NoSpeed = true });
        Assert.Equal(14, alone.All.Rows);
        Assert.Contains(
            alone.Notes,
            note => note.Contains("end early but were used: 1 (first on line 22)", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", 0, "no rows")]
    [InlineData("5\n6\n7\n", 3, "9 usable rows are too few")]
    [InlineData("5\n", 50, "constant at 5")]
    [InlineData("5 m\n6 m\n7\n", 20, "most rows cannot be read")]
    [InlineData("5\n1e300\n", 20, "outside the limits")]
    [InlineData("\"1,234\"\n950\n", 20, "--decimal")]
    public void Data_that_cannot_be_fitted_is_refused_with_the_cause(string rows, int times, string expected)
    {
        string text = "gap\n" + string.Concat(Enumerable.Repeat(rows, times));

        Assert.Contains(expected, Assert.Throws<BadInputException>(() => Read(text, new())).Message);
    }

    [Theory]
    [InlineData('.', 1234)]
    [InlineData(',', 1.234)]
    public void A_stated_decimal_mark_settles_an_ambiguous_number(char mark, double expected) =>
        Assert.Contains(expected,
            Read("gap\n1,234\n" + string.Join('\n', Enumerable.Range(2, 10)), new() { DecimalMark = mark })
                .All.Spacings);

    [Fact]
    public void Groups_come_in_order_and_a_small_one_does_not_stop_the_others()
    {
        var rows = Enumerable.Range(1, 12).Select(i => $"{i},10\n{2 * i},9\n");
        string text = "gap,lane\n" + string.Concat(rows) + "5,<script>\n";
        var findings = FitFindings.Of(Read(text, new(By: "lane")));
        Assert.Equal([("9", true), ("10", true), ("<script>", false)],
            findings.Groups.Select(group => (group.Name, group.Fit is not null)));
        Assert.Equal(2, findings.Groups[0].Fit.PaperLaw.Scale / findings.Groups[1].Fit.PaperLaw.Scale, 1e-9);
        Assert.Equal(25, findings.Overall.Sample.Rows);
        Assert.Contains("<td>&lt;script&gt;</td>", FitPage.Of(findings));
    }

    private static string Table(string header) => header + "\n"
        + string.Concat(Enumerable.Range(1, 12)
            .Select(row => string.Join(',', header.Split(',').Select((_, i) => $"{row + i}.5")) + "\n"));

    private static MeasuredTraffic Read(string text, MeasurementRequest request) =>
        MeasurementReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "t.csv", request);
}
