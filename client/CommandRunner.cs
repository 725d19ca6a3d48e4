using System.CommandLine;
using FtlOrleans.Contracts;
using FtlOrleans.Silo;

namespace FtlOrleans.Client;

/// <summary>Runs a command as a process: it hears signals, and turns errors into messages and exit codes.</summary>
internal static class CommandRunner
{
    /// <summary>Ctrl-C ends every command but the silo within two seconds.</summary>
    private static readonly TimeSpan UsualStopLimit = TimeSpan.FromSeconds(1.3);

    public static async Task<int> RunAsync(Command root, string[] args)
    {
        Terminal.Prepare();
        using var stop = new CancellationTokenSource();
        try
        {
            var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
            var mistakes = TypingMistakes.Find(parsed, args);
            if (mistakes.Count > 0)
            {
                throw new BadInputException(mistakes);
            }

            return await InvokeAsync(parsed, stop);
        }
        catch (BadInputException refusal)
        {
            Console.Error.WriteLine(refusal.Message);
            return ExitCode.BadInput;
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception error) when (IsExpectedFailure(error))
        {
            Terminal.Note(error.Message);
            return ExitCode.Failed;
        }
    }

    /// <summary>Any other error is a fault in the program, and keeps its stack trace.</summary>
    private static bool IsExpectedFailure(Exception error) =>
        error is InfrastructureException or IOException or UnauthorizedAccessException or TimeoutException
            or OutOfMemoryException or OrleansException;

    private static async Task<int> InvokeAsync(ParseResult parsed, CancellationTokenSource stop)
    {
        var limit = parsed.CommandResult.Command is SiloCommand ? StandingSilo.StopLimit : UsualStopLimit;
        using var signals = new StopSignals(stop, limit);
        var configuration = new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        return await parsed.InvokeAsync(configuration, stop.Token);
    }
}
