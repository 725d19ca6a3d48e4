namespace FtlOrleans.Grains;

/// <summary>The list of sweeps as it was read, or where it is damaged, as the other records show it.</summary>
/// <param name="Entry">For writing it.</param>
/// <param name="Record">What it holds.</param>
internal sealed record StoredCatalog(Store.Entry<CatalogRecord> Entry, CatalogRecord Record)
{
    public static async Task<StoredCatalog> ReadAsync(Store store)
    {
        var entry = await store.ReadAsync<CatalogRecord>(CatalogRecord.Key);
        if (!entry.IsDamaged)
        {
            return new(entry, entry.Value ?? CatalogRecord.Empty);
        }

        // A spec without its sweep's record is left from a removal or a submission that was not finished.
        string[] sweeps = await ListAsync<SweepRecord>(store);
        string[] specs = await ListAsync<SpecRecord>(store);
        return new(entry, new CatalogRecord(sweeps, Deleting: [.. specs.Except(sweeps)]));
    }

    private static ValueTask<string[]> ListAsync<T>(Store store)
        where T : class, IRecord => store.ListKeysAsync<T>().SelectMany(page => page).Distinct().ToArrayAsync();
}
