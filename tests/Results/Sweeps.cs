using System.Text;
using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

/// <summary>Small sweeps on the plain loop, and their results in memory.</summary>
internal static class Sweeps
{
    public const string Uniform = "solver: homogeneous\nrho: 0.5\nparticles: 256\n";

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static ValueTask<List<PointResult>> Results(this SweepData data) =>
        SweepResults.ReadAsync(data, Token).ToListAsync(Token);

    public static async Task<byte[]> Bytes(this SweepData data, string name, TableFormat format = TableFormat.Csv)
    {
        using var bytes = new MemoryStream();
        await ResultFiles.WriteFileAsync(data, name, bytes, format, Token);
        return bytes.ToArray();
    }

    public static async Task<string> Text(this SweepData data, string name) =>
        Encoding.UTF8.GetString(await data.Bytes(name));

    public static async Task<List<Row>> Table(this SweepData data, string name)
    {
        string text = await data.Text($"{name}.csv");
        string[][] lines = [.. text.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
        Assert.All(lines, line => Assert.Equal(lines[0].Length, line.Length));
        return [.. lines.Skip(1).Select(fields => new Row(lines[0].Zip(fields).ToDictionary()))];
    }

    public static Task<ResultSummary> Summary(this SweepData data) =>
        ResultFiles.WriteAsync(data, _ => null, TableFormat.Csv, Token);

    /// <summary>The sweep with some runs replaced: by a failure, or by the default, which is pending.</summary>
    public static SweepData With(this SweepData data, params (int Point, int Replicate, StoredRun Run)[] replaced)
    {
        var byKey = replaced.ToDictionary(
            run => PointKey.Of(data.Spec.PointAt(run.Point).Scenario, Solvers.NumericsVersion).Run(run.Replicate),
            run => run.Run);
        return data.Through((keys, runs) => [.. keys.Zip(runs, byKey.GetValueOrDefault)]);
    }

    /// <summary>The sweep with every read passed through a function.</summary>
    public static SweepData Through(this SweepData data, Func<IReadOnlyList<string>, StoredRun[], StoredRun[]> pass) =>
        data with { Runs = new Passing(data.Runs, pass) };

    private sealed class Passing(IRunSource source, Func<IReadOnlyList<string>, StoredRun[], StoredRun[]> pass)
        : IRunSource
    {
        public async Task<StoredRun[]> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation) =>
            pass(keys, await source.ReadAsync(keys, cancellation));
    }
}
