using FtlOrleans.Contracts;

namespace FtlOrleans.Specs;

/// <summary>The steps from a file or a stream to the map at the top of a spec.</summary>
internal static class SpecText
{
    private const int BufferBytes = 1 << 16;

    public static BadInputException TooLarge(string source) =>
        new Problems().Fatal(new Place(source),
            $"the file is larger than the limit of {Limits.SpecBytes:N0} bytes. Split the sweep.");

    /// <summary>The stream's bytes, of which it reads no more than the limit: it may be an endless pipe.</summary>
    public static MemoryStream ReadWithinLimit(Stream bytes, string source)
    {
        var all = new MemoryStream();
        byte[] buffer = new byte[BufferBytes];
        int count = bytes.Read(buffer);
        while (count > 0)
        {
            if (all.Length + count > Limits.SpecBytes)
            {
                throw TooLarge(source);
            }

            all.Write(buffer, 0, count);
            count = bytes.Read(buffer);
        }

        all.Position = 0;
        return all;
    }

    /// <summary>The name of a spec that gives none: its file's, or "sweep" where the source names no file.</summary>
    public static string NameFor(string source, bool isFile)
    {
        bool isDevice = source.StartsWith("/dev/", StringComparison.Ordinal);
        bool namesFile = Path.HasExtension(source) || (isFile && !isDevice);
        string stem = namesFile ? Path.GetFileNameWithoutExtension(source) : "";

        // The limit counts UTF-16 units, of which a letter may take two.
        string name = string.Concat(stem.EnumerateRunes().Take(Limits.NameLength / 2)).Trim();
        return name.Length > 0 ? name : "sweep";
    }

    /// <summary>Whatever a file's text holds, or null if it is empty.</summary>
    public static Node? ParseNode(string text, string source, Problems problems)
    {
        var proofreader = new Proofreader(source, problems);
        var document = proofreader.Read(text);
        return YamlTree.Read(document, problems, proofreader.Unclosed);
    }

    /// <summary>The map that a spec's text holds. The text may be empty where settings will fill it.</summary>
    public static MapNode Parse(string text, string source, bool allowEmpty, Problems problems)
    {
        var root = ParseNode(text, source, problems);
        if (root is MapNode map)
        {
            return ManifestSpec.Unwrap(map, problems);
        }

        if (root is not null)
        {
            throw problems.Fatal(root.Place, $"a spec is a map of keys, as in 'rho: 0.3', but this is {root.Shown}.");
        }

        if (!allowEmpty)
        {
            throw problems.Fatal(new Place(source), "the spec is empty. 'ftl init' writes one to start from.");
        }

        return new MapNode(new Place(source), []);
    }
}
