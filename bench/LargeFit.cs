using System.Diagnostics;
using System.Globalization;
using MathNet.Numerics.Distributions;

namespace FtlOrleans.Bench;

/// <summary>
/// <c>ftl fit</c> on ten million simulated rows with NGSIM's 25 columns, beside the time to read the file at all.
/// </summary>
internal static class LargeFit
{
    private const string Header =
        "Vehicle_ID,Frame_ID,Total_Frames,Global_Time,Local_X,Local_Y,Global_X,Global_Y,v_length,v_Width,v_Class,v_Vel,"
        + "v_Acc,Lane_ID,O_Zone,D_Zone,Int_ID,Section_ID,Direction,Movement,"
        + "Preceding,Following,Space_Headway,Time_Headway,Location";

    public static async Task RunAsync(Workbench bench)
    {
        string path = bench.Fresh("traffic.csv");
        Simulate(path);
        List<double> plainMegabytes = [];
        List<double> groupedMegabytes = [];
        async Task<double> Fit(List<double> megabytes, params string[] args)
        {
            var fit = await bench.RunAsync(Workbench.Ftl, ["fit", path, .. args]);
            megabytes.Add(fit.PeakMegabytes);
            if (!fit.Error.Contains("Read ", StringComparison.Ordinal))
            {
                throw new InvalidOperationException("No progress was shown.");
            }

            return fit.Seconds;
        }

        Task<double> CountLines()
        {
            var clock = Stopwatch.StartNew();
            _ = File.ReadLines(path).Count();
            return Task.FromResult(clock.Elapsed.TotalSeconds);
        }

        var figures = await Figure.AlternateAsync("s",
            ("ftl fit", () => Fit(plainMegabytes)),
            ("ftl fit --by Lane_ID", () => Fit(groupedMegabytes, "--by", "Lane_ID")),
            ("reading its lines", CountLines));
        figures[0].Over(figures[2]).Print("");
        figures[0].AtMost(30);
        figures[1].AtMost(30);
        new Figure("peak MB", [.. plainMegabytes]).AtMost(600);
        new Figure("peak MB, --by", [.. groupedMegabytes]).AtMost(600);
        File.Delete(path);
    }

    private static void Simulate(string path)
    {
        var random = new Random(1);
        using var file = new StreamWriter(path);
        file.WriteLine(Header);
        for (int row = 0; row < 10_000_000; row++)
        {
            double spacing = InverseGamma.Sample(random, 4, 200);
            double speed = 70 * spacing / (60 + spacing) * (0.8 + (0.4 * random.NextDouble()));
            int vehicle = row / 500;
            int lane = 1 + (vehicle % 6);
            file.WriteLine(string.Create(CultureInfo.InvariantCulture,
                $"{vehicle},{row % 9000},500,{1113433000000 + (100L * row)},16.884,{row % 1600}.213,"
                + $"6042842.116,2133117.662,14.3,6.4,2,{speed:F2},0.00,{lane},,,,,,,"
                + $"{vehicle},{vehicle + 2},{spacing:F2},{spacing / speed:F2},simulated"));
        }
    }
}
