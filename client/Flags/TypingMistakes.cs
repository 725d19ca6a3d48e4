using System.CommandLine;
using FtlOrleans.Input;

namespace FtlOrleans.Client;

/// <summary>Finds what is wrong with a command line, and suggests what was meant.</summary>
internal static class TypingMistakes
{
    public static List<string> Find(ParseResult parsed, string[] args)
    {
        var command = parsed.CommandResult.Command;
        string[] subcommands = [.. command.Subcommands.Select(subcommand => subcommand.Name)];
        if (subcommands.Length > 0 && parsed.UnmatchedTokens is [string word, ..] && !word.StartsWith('-'))
        {
            return [$"There is no command '{word}'. {Suggest(word, subcommands)}"];
        }

        var unknownFlags = UnknownFlags(parsed, args);
        if (unknownFlags.Count > 0)
        {
            string[] flags = FlagsOf(command);
            return unknownFlags.ConvertAll(flag => $"{command.Name} has no option {flag}. {Suggest(flag, flags)}");
        }

        if (SplitSetting.Explain(parsed, args) is { } splitSetting)
        {
            return [splitSetting];
        }

        return [.. parsed.Errors.Select(error => $"{error.Message} See --help.")];
    }

    public static bool LooksLikeFlag(string token) => token is ['-', '-' or (>= 'A' and <= 'z'), ..];

    private static List<string> UnknownFlags(ParseResult parsed, string[] args)
    {
        // The parser would take a misspelt flag for a file's name, and then complain of something else.
        var takenAsArguments = parsed.CommandResult.Command.Arguments
            .SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value);
        var afterDoubleDash = args.SkipWhile(arg => arg != "--");
        return parsed.UnmatchedTokens
            .Concat(takenAsArguments.Except(afterDoubleDash))
            .Where(LooksLikeFlag)
            .Select(token => token.Split('=')[0])
            .Distinct()
            .ToList();
    }

    private static string[] FlagsOf(Command command)
    {
        var inherited = command.Parents.OfType<Command>()
            .SelectMany(parent => parent.Options)
            .Where(option => option.Recursive);
        return [.. command.Options.Concat(inherited).Where(option => !option.Hidden).Select(option => option.Name)];
    }

    private static string Suggest(string typed, string[] names) => Spelling.Nearest(typed, names) is { } nearest
        ? $"Did you mean {nearest}?"
        : $"Use {Spelling.Join(names, "or")}.";
}
