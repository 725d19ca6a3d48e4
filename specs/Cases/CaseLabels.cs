using System.Text.Json;

namespace FtlOrleans.Specs;

/// <summary>
/// What a case is called in the design that it comes from, as in <c>labels: {sample_id: "001"}</c>. Labels change no
/// result. They are kept in the resolved spec, from which alone the tables are written.
/// </summary>
internal sealed class CaseLabels
{
    public const string Key = "labels";

    private readonly (string Name, string Text)[] labels;

    private CaseLabels((string Name, string Text)[] labels) => this.labels = labels;

    public static CaseLabels None { get; } = new([]);

    public IEnumerable<string> Names => labels.Select(label => label.Name);

    /// <summary>The label with this name, or null if the case has none.</summary>
    public string? this[string name] => Array.Find(labels, label => label.Name == name).Text;

    /// <summary>Splits a case into its labels and the rest.</summary>
    public static (CaseLabels Labels, Node Axes) TakeFrom(Node node, Problems problems)
    {
        if (node is not MapNode map || !map.Entries.Any(IsLabels))
        {
            return (None, node);
        }

        var labels = map.Entries.Where(IsLabels).SelectMany(entry => EntriesOf(entry.Value, problems));
        var rest = map with { Entries = [.. map.Entries.Where(entry => !IsLabels(entry))] };
        return (Read(labels, problems), rest);
    }

    /// <summary>Writes nothing for a case without labels, so its sweep's id does not depend on them.</summary>
    public void Write(Utf8JsonWriter json)
    {
        if (labels.Length == 0)
        {
            return;
        }

        json.WriteStartObject(Key);
        foreach (var (name, text) in labels)
        {
            json.WriteString(name, text);
        }

        json.WriteEndObject();
    }

    private static bool IsLabels(MapEntry entry) => entry.Key.Text.Equals(Key, StringComparison.OrdinalIgnoreCase);

    private static IReadOnlyList<MapEntry> EntriesOf(Node value, Problems problems)
    {
        if (value is MapNode map)
        {
            return map.Entries;
        }

        problems.Error(value.Place, $"labels cannot be {value.Shown}. Write them as {{id: base, note: dry road}}.");
        return [];
    }

    private static CaseLabels Read(IEnumerable<MapEntry> entries, Problems problems)
    {
        List<(string Name, string Text)> labels = [];
        foreach (var (key, value) in entries.Take(Limits.Labels + 1))
        {
            string name = Tidy(key.Text);
            if (name.Length is 0 or > Limits.LabelNameLength)
            {
                problems.Error(key.Place, $"a label needs a name of 1 to {Limits.LabelNameLength} characters.");
            }
            else if (labels.Exists(label => label.Name == name))
            {
                problems.Error(key.Place, $"the label {key.Shown} is given twice. Keep one.");
            }
            else if (value is ScalarNode { Text.Length: <= Limits.LabelLength } scalar)
            {
                labels.Add((name, Tidy(scalar.Text)));
            }
            else
            {
                problems.Error(value.Place,
                    $"the label {key.Shown} must be a text within the limit of {Limits.LabelLength:N0} characters.");
            }
        }

        return new([.. labels]);
    }

    // Half a surrogate pair has no UTF-8, and becomes U+FFFD.
    private static string Tidy(string text) => string.Concat(text.Trim().EnumerateRunes());
}
