using FtlOrleans.Analysis;

namespace FtlOrleans.Grains;

/// <summary>One point in one pass over a grid, with those it leads (see <see cref="ReplicateRule.GroupOf"/>).</summary>
[Alias("point")]
internal interface IPointGrain : IGrainWithStringKey
{
    /// <summary>Starts the point if need be, and answers when it ends or after a moment.</summary>
    Task<PointReport> Await(string passId, int index);
}

/// <summary>How the runs of a point, and of those it leads, stand.</summary>
[GenerateSerializer, Immutable]
internal sealed record PointReport(bool HasEnded, RunTally Tally);
