using FtlOrleans.Grains;

namespace FtlOrleans.Client;

/// <summary>A way to a store and to whatever computes for it.</summary>
internal interface IConnection : ICatalog, IArchive, IAsyncDisposable;
