using FtlOrleans.Grains;
using Microsoft.Data.Sqlite;

namespace FtlOrleans.Tests;

/// <summary>Looks into a store's database, and tampers with it, past the product's own code.</summary>
internal sealed class StoreFile(string folder)
{
    public string Path { get; } = System.IO.Path.Combine(folder, "store.db");

    public List<RunRecord> Runs => Query<byte[]>("SELECT value FROM records WHERE key LIKE 'run/%'")
        .ConvertAll(bytes => StateSerializer.Unpack<RunRecord>(bytes));

    public List<SweepRecord> Sweeps => Query<byte[]>("SELECT value FROM records WHERE key LIKE 'sweep/%'")
        .ConvertAll(bytes => StateSerializer.Unpack<SweepRecord>(bytes));

    public int FinishedRuns => Runs.Count(run => run.Result is not null);

    public int Count(string kind) => Query<string>($"SELECT key FROM records WHERE key LIKE '{kind}%'").Count;

    public List<T> Query<T>(string sql)
    {
        List<T> values = [];
        if (File.Exists(Path))
        {
            using var connection = new SqliteConnection($"Data Source={Path};Pooling=false");
            connection.Open();
            using var command = new SqliteCommand(sql, connection);
            using var rows = command.ExecuteReader();
            while (rows.Read())
            {
                values.Add(rows.GetFieldValue<T>(0));
            }
        }

        return values;
    }
}
