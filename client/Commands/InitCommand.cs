using System.CommandLine;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FtlOrleans.Contracts;
using FtlOrleans.Input;
using FtlOrleans.Specs;

namespace FtlOrleans.Client;

/// <summary><c>ftl init</c> writes a spec to start from.</summary>
internal sealed class InitCommand : FtlCommand
{
    private const string Schema = "spec.schema.json";

    private readonly Argument<string> file = new("FILE")
    {
        Description = "Where to write it; - for standard output. An existing file is never overwritten.",
        DefaultValueFactory = _ => "sweep.yaml",
    };

    private readonly Option<bool> rule = new("--rule")
    {
        Description = "Start from a spec that has the paper's rule written out, for you to change.",
    };

    public InitCommand()
        : base("init", "Write a commented spec to start from, and beside it the schema that editors check it with.",
            "ftl init sweep.yaml")
    {
        Add(file);
        Add(rule);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string path = HomeFolder.Expand(parsed.GetRequiredValue(file));
        string starter = ReadResource(parsed.GetValue(rule) ? "rule-starter.yaml" : "starter.yaml");
        if (path == "-")
        {
            Terminal.Lines(starter.TrimEnd().Split('\n'));
            return Task.FromResult(ExitCode.Done);
        }

        CheckPath(path);
        bool json = path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        Create(path, json ? AsJson(starter) : $"# yaml-language-server: $schema=./{Schema}\n{starter}");
        string schemaPath = Path.Combine(Path.GetDirectoryName(path) ?? "", Schema);
        if (!Path.Exists(schemaPath))
        {
            Create(schemaPath, ReadResource(Schema));
        }

        string argument = path.Contains(' ') ? $"\"{path}\"" : path;
        Terminal.Line($"Wrote {path}. Edit it, or run it as it is: ftl run {argument}");
        return Task.FromResult(ExitCode.Done);
    }

    private static void CheckPath(string path)
    {
        if (path.StartsWith('-'))
        {
            throw new BadInputException($"init has no option {path}. It takes a file's name, and --rule.");
        }

        if (Directory.Exists(path) || Path.GetFileName(path.Trim()) is "" or Schema)
        {
            throw new BadInputException($"'{path}' cannot be the spec. Name a file, such as sweep.yaml.");
        }

        if (Path.Exists(path))
        {
            throw new BadInputException(
                $"{path}: this file exists, and is left as it is. Give another name, as in: ftl init other.yaml");
        }
    }

    /// <summary>JSON has no comments, so there the schema's descriptions stand in for them.</summary>
    private static string AsJson(string starter)
    {
        var spec = JsonNode.Parse(Spec.Parse(starter).ToJson())!.AsObject();
        spec.Remove("name");
        spec.Insert(0, "$schema", $"./{Schema}");

        // The usual escapes would make the + of an expression unreadable.
        return spec.ToJsonString(new JsonSerializerOptions
        {
            WriteIndented = true,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        }) + "\n";
    }

    private static void Create(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using var stream = new FileStream(path, FileMode.CreateNew);
        stream.Write(Encoding.UTF8.GetBytes(text));
    }

    private static string ReadResource(string name)
    {
        using var text = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream(name)!);
        return text.ReadToEnd();
    }
}
