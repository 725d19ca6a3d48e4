using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Lets a result's <c>manifest.json</c> stand for the spec that it holds.</summary>
internal static class ManifestSpec
{
    /// <summary>The spec inside a manifest, or any other map as it is.</summary>
    public static MapNode Unwrap(MapNode root, Problems problems)
    {
        Node? ValueOf(string key) => root.Entries.FirstOrDefault(entry => entry.Key.Text == key).Value;

        if (ValueOf("spec") is not MapNode spec || ValueOf("numerics_version") is not ScalarNode version)
        {
            return root;
        }

        if (TypedNumber.Parse(version.Text) != Solvers.NumericsVersion)
        {
            problems.Warn(version.Place,
                $"this manifest is of numerics version {Problems.Excerpt(version.Text)}, and this release has "
                + $"{Solvers.NumericsVersion}. The sweep gets another id, and its results may differ.");
        }

        return spec;
    }
}
