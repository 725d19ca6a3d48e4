using Xunit.v3;

namespace FtlOrleans.Tests;

/// <summary>
/// Marks tests that start no silo or process and wait on no clock, so that they may be starved for minutes.
/// <c>tests/run</c> gives them the time that the others leave idle.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnlyComputesAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("OnlyComputes", "true")];
}
