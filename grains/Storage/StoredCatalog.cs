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

        // A sweep whose removal was unfinished comes back, and can be deleted again.
        string[] ids = await store.ListKeysAsync<SpecRecord>()
            .Concat(store.ListKeysAsync<SweepRecord>())
            .SelectMany(page => page)
            .Distinct()
            .ToArrayAsync();
        return new(entry, new CatalogRecord(ids, Deleting: []));
    }
}
