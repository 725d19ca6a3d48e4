namespace FtlOrleans.Contracts;

/// <summary>From a file or a stream to the map at the top of a spec.</summary>
internal static class SpecText
{
    public static BadInputException TooLarge(string source) =>
        new Problems().Fatal(new(source), $"the file {Limits.TooLarge}. Use ranges in place of long lists, or split the sweep.");

    /// <summary>The stream's bytes, of which it reads no more than the limit: it may be a pipe that never ends.</summary>
    public static MemoryStream Bounded(Stream bytes, string source)
    {
        var all = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = bytes.Read(buffer)) > 0;)
        {
            if (all.Length + count > Limits.SpecBytes)
            {
                throw TooLarge(source);
            }

            all.Write(buffer, 0, count);
        }

        all.Position = 0;
        return all;
    }

    /// <summary>The name of a spec that gives none: its file's, or "sweep" where the source is no file.</summary>
    public static string NameFor(string source)
    {
        string name = source is "-" or "stdin" or "<stdin>" or "standard input" or "spec" || source.StartsWith("/dev/", StringComparison.Ordinal)
            ? ""
            : Path.GetFileNameWithoutExtension(source);
        return string.Concat(name.EnumerateRunes().Take(Limits.NameLength / 2)).Trim() is { Length: > 0 } cut ? cut : "sweep";
    }

    public static MapNode Parse(string text, string source, bool allowEmpty, Problems problems) =>
        YamlTree.Read(text.TrimStart('\ufeff'), line => new(source, (int)line), problems) switch
        {
            MapNode map => map,
            null when allowEmpty => new(new(source), []),
            null => throw problems.Fatal(new(source), "the spec is empty. 'ftl init' writes one to start from."),
            var other => throw problems.Fatal(other.Place,
                $"a spec is a map of keys, each with a colon and a space as in 'rho: 0.3', but this is {other.Shown}."),
        };
}
