using System.CommandLine;
using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

/// <summary>The <c>ftl</c> command: its subcommands, and how errors become messages and exit codes.</summary>
internal static partial class Cli
{
    public static readonly Option<bool> Quiet = new("--quiet", "-q") { Description = "Print no progress.", Recursive = true };

    public static async Task<int> RunAsync(string[] args)
    {
        var root = new RootCommand("What does a share p of driver-assist vehicles do to speed variance and flux?") { Quiet };
        AddInit(root);
        AddPaper(root);
        AddPenetration(root);
        AddFit(root);
        try
        {
            var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
            {
                throw new BadInputException([.. parsed.Errors.Select(error => error.Message)]);
            }

            return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false });
        }
        catch (BadInputException bad)
        {
            foreach (string problem in bad.Problems)
            {
                Terminal.Error(problem);
            }

            return ExitCode.BadInput;
        }
        catch (Exception failure) when (failure is InfrastructureException or IOException or UnauthorizedAccessException)
        {
            Terminal.Error(failure.Message);
            return ExitCode.Failed;
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
    }

    static partial void AddInit(RootCommand root);

    static partial void AddPaper(RootCommand root);

    static partial void AddPenetration(RootCommand root);

    static partial void AddFit(RootCommand root);
}
