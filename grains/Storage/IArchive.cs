using FtlOrleans.Contracts;

namespace FtlOrleans.Grains;

/// <summary>Reads the store. It runs beside the store itself, or in a silo for a client of a cluster.</summary>
public interface IArchive
{
    /// <summary>Every sweep, the newest first.</summary>
    Task<SweepStatus[]> List();

    /// <summary>The sweep that this means (see <see cref="Specs.SweepLookup"/>).</summary>
    Task<SweepStatus> Find(string idOrName);

    /// <summary>The canonical spec of the sweep with this whole id.</summary>
    Task<string> Spec(string id);

    /// <summary>
    /// The packed records of the first of these runs, as many as fit one message; null for one that is not stored.
    /// </summary>
    Task<byte[]?[]> Runs(string[] keys);

    /// <summary>How many of these runs are finished.</summary>
    Task<int> CountFinished(string[] keys);
}
