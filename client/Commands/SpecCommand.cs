using System.CommandLine;
using FtlOrleans.Input;
using FtlOrleans.Specs;

namespace FtlOrleans.Client;

/// <summary>A command that takes a spec.</summary>
internal abstract class SpecCommand : FtlCommand
{
    private readonly Argument<string> file = new("SPEC")
    {
        Description = "A YAML or JSON file; - for standard input.",
    };

    private readonly Option<string[]> set = new("--set")
    {
        Description = "Replace a key of the spec with a YAML value, as in 'p=[0, 0.5]'. May be repeated.",
        HelpName = "KEY=VALUE",
        Arity = ArgumentArity.OneOrMore,
    };

    protected SpecCommand(string name, string description, string example)
        : base(name, description, example)
    {
        Add(file);
        AddOptions(set, StoreFlags.Workers, StoreFlags.Data, StoreFlags.Cluster);
    }

    protected Spec ReadSpec(ParseResult parsed)
    {
        string path = HomeFolder.Expand(parsed.GetRequiredValue(file));
        string[] replacements = parsed.GetValue(set) ?? [];
        var spec = path == "-"
            ? Spec.Read(Console.OpenStandardInput(), "stdin", folder: "", replacements)
            : Spec.Load(path, replacements);
        Terminal.Warn(spec.Warnings);
        return spec;
    }
}
