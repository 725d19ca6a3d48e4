using System.Text.Json;
using System.Text.Json.Nodes;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;
using Json.Schema;
using Vocabulary = FtlOrleans.Specs.Vocabulary;

namespace FtlOrleans.Tests;

public class SchemaTests
{
    internal static readonly string SchemaFile = Path.Combine(Scratch.Repository, "schema", "spec.schema.json");

    private static readonly JsonNode Tree = JsonNode.Parse(File.ReadAllText(SchemaFile));
    private static readonly JsonSchema Schema = JsonSchema.FromText(Tree.ToJsonString());

    [Fact]
    public void The_schema_offers_the_keys_and_words_that_the_reader_takes()
    {
        var defs = Tree["$defs"];
        (Vocabulary Keys, JsonNode Map)[] maps =
        [
            (Vocabulary.Spec, Tree),
            (new([.. Vocabulary.Case.Names, CaseLabels.Key]), defs["case"]),
            (CaseSource.Keys, defs["caseFile"]),
            (Vocabulary.Range, defs["range"]),
            (Vocabulary.Distribution, defs["distribution"]),
            (Vocabulary.Road, defs["road"]),
            (Vocabulary.Block, defs["block"]),
            (Vocabulary.Rule, defs["rule"]),
            (Vocabulary.Headway, defs["speed"]),
            (Vocabulary.Precision, defs["precision"]),
            (Vocabulary.Headway, defs["headway"]["anyOf"][1]),
        ];
        (Vocabulary Words, JsonNode Choice)[] choices =
        [
            .. Parameter.All.Where(parameter => parameter.Words is not null)
                .Select(parameter => (Vocabulary.WordsOf(parameter), defs[$"{parameter.Name}Name"])),
            (Vocabulary.Statistics, defs["statistic"]),
            (Vocabulary.Boundaries, defs["road"]["properties"]["boundary"]),
            (Vocabulary.States, defs["rule"]["properties"]["state"]),
            (Vocabulary.Outsides, defs["rule"]["properties"]["outside"]),
            (Vocabulary.Scales, defs["range"]["properties"]["scale"]),
            (Vocabulary.HeadwayLaws, defs["headway"]["anyOf"][0]),
        ];
        Assert.All(maps, map => Assert.Equal(map.Keys.Names, map.Map["properties"].AsObject().Select(key => key.Key)));
        Assert.All(choices, choice =>
            Assert.Equal(choice.Words.Names, choice.Choice["enum"].AsArray().Select(word => (string)word)));
        Assert.All(maps.SelectMany(map => map.Map["properties"].AsObject()),
            key => Assert.NotNull(Described(key.Value)["description"]));
    }

    [Fact]
    public void The_schema_s_defaults_are_the_reader_s()
    {
        var defaults = Tree["properties"].AsObject().Where(key => Described(key.Value)["default"] is not null).ToList();
        var parameters = Parameter.All.Where(row => row.Default is not null).Select(row => row.Name);
        Assert.Equal([.. parameters, "times", "replicates", "seed"], defaults.Select(key => key.Key));
        var lines = defaults.Select(key => $"{key.Key}: {Described(key.Value)["default"]}");
        Assert.Equal(Specs.With("").ToJson(), Specs.With(string.Join('\n', lines)).ToJson());
    }

    /// <summary>It uses the equilibrium solver, whose keys have no joint conditions for a schema to miss.</summary>
    [Fact]
    public void The_schema_and_the_reader_agree_on_every_value_of_every_key()
    {
        string[] values =
        [
            "-1", "0", "1e-7", "0.5", "1", "2", "100000", "100001", "1000001", "50000001", "1e12", "2e12",
            "\"100%\"", "\"1_0e-1\"",
            "null", "[]", "{}", "[1]", "[1, -1]", "[[1]]",
            "\"open\"", "\"look-ahead\"", "[\"paper\"]", "\"equilibrium\"",
            """{"from": 1, "to": 1, "count": 1}""", """[1, {"from": 1, "to": 1, "step": 1}]""",
            """{"from": 1, "to": 1, "step": 0}""",
            """{"from": 1, "to": 1, "step": 1, "count": 1}""", """{"from": -1, "to": 1, "count": 3}""",
            """{"from": -1, "to": 1}""",
            """{"max": 3}""", """{"relative_error": 0.1, "max": 3}""", """{"relative_error": 0.1, "min": 1}""",
            """[{"from": 0, "to": 1, "rho": 0.5}]""", """[{"from": 0, "to": 1}]""",
            """[{"p": [0, 1]}]""", """[{"p": 2}]""", """[{"q": 1}]""",
            """{"k": [-1e300, {"from": -1, "to": 1, "count": 3}]}""", """{"u": 1}""", """{"1k": 1}""",
            """{"uniform": [0, 1]}""", """{"uniform": [0.5, 2]}""", """{"uniform": [0.5]}""",
            """{"log_uniform": [0, 1]}""", """{"log_uniform": [0.5, 1]}""", """[{"uniform": [0.5, 1]}]""",
            """{"normal": [0.5, 2], "min": 0.1}""", """{"normal": [2, 1]}""", """{"normal": [0.5, 0]}""",
            """{"uniform": [0.5, 1], "max": 1}""", """{"uniform": [0.5, 1], "normal": [0.5, 1]}""",
            """[{"p": {"uniform": [0, 1]}}]""", """{"k": {"normal": [-1, 1]}}""",
        ];
        List<string> differences = [];
        foreach (string key in Vocabulary.Spec.Names.Except(["$schema"]))
        {
            // The reader takes some strings for a file or an expression, and an empty map for a slip.
            // A schema cannot bound a number that is written as text, such as samples: "100%", which is too few.
            bool IsExempt(string value) =>
                (key is "cases" or "rule" or "desired_headway" && value[0] == '"') || (key == "road" && value == "{}")
                || (key == "samples" && value is "\"100%\"" or "\"1_0e-1\"");

            foreach (string value in values.Where(value => !IsExempt(value)))
            {
                var keys = new JsonObject { ["solver"] = "equilibrium", ["rho"] = 0.3, [key] = JsonNode.Parse(value) };
                string spec = keys.ToJsonString();
                if (IsValid(spec) != (Record.Exception(() => Spec.Parse(spec)) is null))
                {
                    differences.Add(spec);
                }
            }
        }

        Assert.True(differences.Count == 0, string.Join('\n', differences));
    }

    [Fact]
    public void Every_example_reads_and_resolves_to_a_valid_spec()
    {
        string folder = Path.Combine(Scratch.Repository, "examples");
        string[] examples = Directory.GetFiles(folder, "*.yaml", SearchOption.AllDirectories);
        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.True(IsValid(Spec.Load(example).ToJson())));
    }

    private static bool IsValid(string json) => Schema.Evaluate(JsonElement.Parse(json)).IsValid;

    private static JsonNode Described(JsonNode key) =>
        key["description"] is null ? Tree["$defs"][((string)key["$ref"]).Split('/')[^1]] : key;
}
