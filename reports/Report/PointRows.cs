using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>What a plot needs to know of a set of rows.</summary>
public static class PointRows
{
    /// <summary>The distinct values of an axis in these rows: numbers ascending, words as they come.</summary>
    public static List<AxisValue> ValuesOf(this IEnumerable<PointRow> rows, Parameter axis) =>
        [.. rows.Select(row => row[axis]).Where(value => value != default).Distinct().OrderBy(value => value.Number)];

    /// <summary>The columns of the effects that are defined in at least one of these rows.</summary>
    public static IEnumerable<string> EffectColumns(this List<PointRow> rows) => Effect.All
        .Where(effect => rows.Exists(row => row.HasEffect && row[effect].IsDefined))
        .Select(effect => effect.Column);
}
