using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace FtlOrleans.Client;

/// <summary>The <c>ftl</c> command and its subcommands.</summary>
internal static class Cli
{
    public static readonly Option<bool> Quiet = new("--quiet", "-q")
    {
        Description = "Print no progress.",
        Recursive = true,
    };

    private const string GeneralExample = "ftl init sweep.yaml && ftl run sweep.yaml --out results";

    public static Task<int> RunAsync(string[] args)
    {
        var root = new RootCommand("What does a share p of assisted interactions do to speed variance and flux?")
        {
            Quiet,
            new InitCommand(),
            new PlanCommand(),
            new RunCommand(),
            new ListCommand(),
            new StatusCommand(),
            new WatchCommand(),
            new ResultsCommand(),
            new CancelCommand(),
            new DeleteCommand(),
            new CopyCommand(),
            new SiloCommand(),
            new PaperCommand(),
            new PenetrationCommand(),
            new FitCommand(),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample((HelpAction)help.Action!);

        return CommandRunner.RunAsync(root, WithHelpAsFlag(args));
    }

    /// <summary>Many tools take <c>help run</c> for <c>run --help</c>, and show help when given nothing.</summary>
    private static string[] WithHelpAsFlag(string[] args) => args switch
    {
        [] => ["--help"],
        ["help", .. var command] => [.. command, "--help"],
        _ => args,
    };

    private sealed class HelpWithExample(HelpAction usual) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            usual.Invoke(parseResult);
            Terminal.Line("Example:");
            var command = parseResult.CommandResult.Command as FtlCommand;
            Terminal.Line($"  {command?.Example ?? GeneralExample}");
            return ExitCode.Done;
        }
    }
}
