using System.CommandLine;

namespace FtlOrleans.Client;

/// <summary>A subcommand, whose help ends with an example.</summary>
internal abstract class FtlCommand : Command
{
    protected FtlCommand(string name, string description, string example)
        : base(name, description)
    {
        Example = example;
        SetAction(RunAsync);
    }

    public string Example { get; }

    /// <summary>Returns the <see cref="ExitCode"/>. Ctrl-C cancels the token.</summary>
    protected abstract Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation);

    protected void AddOptions(params Option[] options)
    {
        foreach (var option in options)
        {
            Add(option);
        }
    }
}
