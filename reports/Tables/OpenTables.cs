using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The tables that an export is writing. Each run and each point goes to all of them in turn.</summary>
internal sealed class OpenTables(TableFormat format, CancellationToken cancellation)
{
    private readonly List<(ResultTable Table, TableWriter Writer)> tables = [];

    public void Add(ResultTable table, Stream output)
    {
        TableWriter writer = format == TableFormat.Csv
            ? new CsvTableWriter(output, table.Header)
            : new ParquetTableWriter(output, table.Header);
        tables.Add((table, writer));
    }

    public ValueTask WriteRunAsync(Point point, int replicate, RunResult run)
    {
        foreach (var (table, writer) in tables)
        {
            table.Write(writer, point, replicate, run);
        }

        return FlushFullAsync();
    }

    public async ValueTask WritePointAsync(PointResult result)
    {
        for (int time = 0; time <= result.LastTime; time++)
        {
            foreach (var (table, writer) in tables)
            {
                table.Write(writer, result, time);
            }

            await FlushFullAsync();
        }
    }

    public async ValueTask WriteCombinationAsync(CombinationResult result)
    {
        for (int time = 0; time < result.FirstPoint.Scenario.Times.Length; time++)
        {
            tables.ForEach(open => open.Table.Write(open.Writer, result, time));
            await FlushFullAsync();
        }
    }

    public async Task CompleteAsync()
    {
        foreach (var (table, writer) in tables)
        {
            await table.WriteOwnRowsAsync(writer, cancellation);
            await writer.CompleteAsync(cancellation);
        }
    }

    private async ValueTask FlushFullAsync()
    {
        foreach (var (_, writer) in tables)
        {
            if (writer.IsFull)
            {
                await writer.FlushAsync(cancellation);
            }
        }
    }
}
