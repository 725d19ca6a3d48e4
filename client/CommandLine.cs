using System.CommandLine;
using System.Runtime.InteropServices;
using FtlOrleans.Contracts;
using FtlOrleans.Input;

namespace FtlOrleans.Client;

/// <summary>Runs a command as a process: how arguments are refused, signals are heard, and errors become exit codes.</summary>
internal static class CommandLine
{
    /// <param name="root">The command, or the parent of the commands.</param>
    /// <param name="args">As typed.</param>
    /// <param name="patience">How long the chosen command may take to stop after a signal, before the process ends anyway.</param>
    public static async Task<int> RunAsync(Command root, string[] args, Func<Command, TimeSpan> patience)
    {
        using var stop = new CancellationTokenSource();
        try
        {
            var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
            if (Mistakes(parsed, args) is { Count: > 0 } mistakes)
            {
                throw new BadInputException(mistakes);
            }

            void Interrupt(PosixSignalContext signal)
            {
                signal.Cancel = true;
                _ = stop.CancelAsync();

                // A thread of its own, since the pool may be busy computing.
                new Thread(() =>
                {
                    Thread.Sleep(patience(parsed.CommandResult.Command));
                    Environment.Exit(ExitCode.Interrupted);
                })
                { IsBackground = true }.Start();
            }

            using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
            using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
            return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, stop.Token);
        }
        catch (BadInputException bad)
        {
            Console.Error.WriteLine(bad.Message);
            return ExitCode.BadInput;
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception failure) when (failure is InfrastructureException or IOException or UnauthorizedAccessException or TimeoutException
            or OutOfMemoryException or OrleansException)
        {
            Console.Error.WriteLine(UserText.Printable(failure.Message));
            return ExitCode.Failed;
        }
    }

    private static List<string> Mistakes(ParseResult parsed, string[] args)
    {
        var command = parsed.CommandResult.Command;
        string[] commands = [.. command.Subcommands.Select(sub => sub.Name)];
        if (commands.Length > 0 && parsed.UnmatchedTokens is [var word, ..] && !word.StartsWith('-'))
        {
            return [$"There is no command '{word}'. {Instead(word, commands)}"];
        }

        // The parser would take a misspelt flag for a file's name, and then complain of something else.
        var options = command.Options.Concat(command.Parents.OfType<Command>()
            .SelectMany(parent => parent.Options.Where(option => option.Recursive)));
        string[] flags = [.. options.Where(option => !option.Hidden).Select(option => option.Name)];
        var arguments = command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []).Select(token => token.Value);
        List<string> unknown = [.. parsed.UnmatchedTokens.Concat(arguments.Except(args.SkipWhile(arg => arg != "--")))
            .Where(token => token is ['-', '-' or (>= 'A' and <= 'z'), ..]).Select(token => token.Split('=')[0]).Distinct()
            .Select(flag => $"{command.Name} has no option {flag}. {Instead(flag, flags)}")];
        return unknown.Count > 0 ? unknown : [.. parsed.Errors.Select(error => $"{error.Message} See --help.")];
    }

    private static string Instead(string typed, string[] names) =>
        Spelling.Nearest(typed, names) is { } nearest ? $"Did you mean {nearest}?" : $"Use {Spelling.Join(names, "or")}.";
}
