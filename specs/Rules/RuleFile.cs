using FtlOrleans.Contracts;
using FtlOrleans.Input;

namespace FtlOrleans.Specs;

/// <summary>Reads the file that <c>rule</c> names. With no folder, no file is touched.</summary>
internal sealed class RuleFile(string? folder, Problems problems)
{
    /// <summary>What the file holds if the node names one, and else the node itself. Null after an error.</summary>
    public Node? Open(Node rule)
    {
        if (rule is not ScalarNode { IsEmpty: false } file)
        {
            return rule;
        }

        if (folder is null)
        {
            problems.Error(file.Place,
                $"rule cannot name a file ({file.Shown}) in a spec that is given as text. Write the rule into the "
                + $"spec, as in {RuleReader.Example}, or run it from its file with ftl, which does that for you.");
            return null;
        }

        string path = NamedFile.Locate(file, folder);
        if (ReadText(path, file) is not { } text)
        {
            return null;
        }

        return SpecText.ParseNode(text, path, problems) switch
        {
            // The lines may have been cut from a spec with their key.
            MapNode { Entries: [{ Value: MapNode inner } only] } when IsRule(only.Key.Text) => inner,
            MapNode map => map,
            var other => Refuse(other, path),
        };
    }

    /// <summary>The spec with its rule's file written in, so that a setting can change a part of it.</summary>
    public MapNode WriteInto(MapNode spec)
    {
        MapEntry Opened(MapEntry entry) =>
            IsRule(entry.Key.Text) ? entry with { Value = Open(entry.Value) ?? entry.Value } : entry;

        return spec with { Entries = [.. spec.Entries.Select(Opened)] };
    }

    public static bool IsRule(string key) => Vocabulary.Meaning(key) == "rule";

    private string? ReadText(string path, ScalarNode file)
    {
        try
        {
            using var stream = TextFile.Open(path);
            return new TextFile(stream, path).ReadAll(Limits.SpecBytes);
        }
        catch (BadInputException bad)
        {
            bool looksLikeFormula = file.Text.AsSpan().ContainsAny("+*(^");
            string hint = looksLikeFormula ? $" An expression goes under next, as in {RuleReader.Example}." : "";
            problems.Error(file.Place, $"rule: {bad.Message}{hint}");
            return null;
        }
    }

    private Node? Refuse(Node? content, string path)
    {
        problems.Error(content?.Place ?? new Place(path),
            $"a rule's file holds a map, as in 'next: 0.5 * (s + s_lead)', but this is {content?.Shown ?? "empty"}.");
        return null;
    }
}
