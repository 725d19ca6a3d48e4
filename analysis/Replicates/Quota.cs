namespace FtlOrleans.Analysis;

/// <summary>How many replicates of a point the tables read.</summary>
/// <param name="Count">The number of replicates.</param>
/// <param name="IsFinal">False while runs are missing, so that <see cref="ReplicateRule"/> may still want more.</param>
internal readonly record struct Quota(int Count, bool IsFinal);
