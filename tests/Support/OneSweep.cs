using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Tests;

/// <summary>An owner for the runs that a test writes by hand.</summary>
internal static class OneSweep
{
    public const string Submission = "submission";

    public static async Task ListAsync(Store store)
    {
        var sweep = new SweepRecord("", 1, 1, Submission, 0, SweepState.Cancelled, 0, RunTally.Zero, RunTally.Zero);
        await store.PutAsync("sweep", sweep);
        await store.PutAsync(CatalogRecord.Key, CatalogRecord.Empty.WithSweep("sweep"));
    }

    public static async Task<RunJournal> JournalAsync(Store store, string key) =>
        new(store, await store.ReadAsync<RunRecord>(key), [Submission]);
}
