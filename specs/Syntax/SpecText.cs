using FtlOrleans.Contracts;

namespace FtlOrleans.Specs;

/// <summary>From a file or a stream to the map at the top of a spec.</summary>
internal static class SpecText
{
    public static BadInputException TooLarge(string source) =>
        new Problems().Fatal(new(source), $"the file is larger than the limit of {Limits.SpecBytes:N0} bytes. Split the sweep.");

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

    /// <summary>The name of a spec that gives none: its file's, or "sweep" where the source names no file.</summary>
    public static string NameFor(string source, bool isFile)
    {
        bool named = Path.HasExtension(source) || (isFile && !source.StartsWith("/dev/", StringComparison.Ordinal));
        var letters = (named ? Path.GetFileNameWithoutExtension(source) : "").EnumerateRunes();
        return string.Concat(letters.Take(Limits.NameLength / 2)).Trim() is { Length: > 0 } name ? name : "sweep";
    }

    public static MapNode Parse(string text, string source, bool allowEmpty, Problems problems)
    {
        var proofreader = new Proofreader(source, problems);
        string clean = proofreader.Read(text);
        return YamlTree.Read(clean, line => new(source, (int)line), problems, proofreader.Unclosed) switch
        {
            MapNode map => map,
            null when allowEmpty => new(new(source), []),
            null => throw problems.Fatal(new(source), "the spec is empty. 'ftl init' writes one to start from."),
            var other => throw problems.Fatal(other.Place, $"a spec is a map of keys, as in 'rho: 0.3', but this is {other.Shown}."),
        };
    }
}
