using System.CommandLine;
using System.Globalization;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Input;
using FtlOrleans.Silo;
using Microsoft.Extensions.Logging;

namespace FtlOrleans.Client;

/// <summary>The flags and variables that choose a store and say how to compute, which most commands share.</summary>
internal static class StoreFlags
{
    public static readonly Option<string> Data = new("--data")
    {
        Description = "The folder of the embedded store [FTL_DATA, default: .ftl].",
        HelpName = "DIR",
    };

    public static readonly Option<string> Cluster = new("--cluster")
    {
        Description = "Use a cluster instead: a Redis connection string, or a silo's http(s):// address [FTL_CLUSTER].",
        HelpName = "CONNECTION",
    };

    public static readonly Option<string> Workers = new("--workers")
    {
        Description = "How many cores to compute on [default: all].",
        HelpName = "N",
    };

    public static SiloSettings Read(ParseResult parsed)
    {
        if (WhyDataIsIgnored(parsed, Variables.Read) is { } warning)
        {
            Terminal.Warn(warning);
        }

        var defaults = new SiloSettings();
        return defaults with
        {
            Data = HomeFolder.Expand(parsed.GetValue(Data) ?? Variables.Read("FTL_DATA") ?? defaults.Data),
            Cluster = ReadCluster(parsed),
            Token = Variables.Read(Wire.TokenVariable),
            Engine = defaults.Engine with
            {
                Workers = ReadWholeNumber(parsed, Workers, 1, EngineOptions.MostWorkers) ?? defaults.Engine.Workers,
                CheckpointInterval = ReadCheckpointInterval() ?? defaults.Engine.CheckpointInterval,
            },
            LogLevel = ReadLogLevel() ?? defaults.LogLevel,
        };
    }

    /// <summary>A flag is meant to win over a variable, but of two flags or two variables one is a mistake.</summary>
    public static string? WhyDataIsIgnored(ParseResult parsed, Func<string, string?> readVariable) =>
        (parsed.GetValue(Data), parsed.GetValue(Cluster)) switch
        {
            (not null, not null) => "--data is ignored beside --cluster, which keeps its runs in its own store. "
                + "Leave out one of them.",
            (null, null) when readVariable("FTL_DATA") is not null && readVariable("FTL_CLUSTER") is not null =>
                "FTL_DATA is ignored beside FTL_CLUSTER, which keeps its runs in its own store. "
                + "Unset one of them, or choose with --data or --cluster.",
            _ => null,
        };

    /// <summary>The flag's value, or null if it was not given.</summary>
    public static int? ReadWholeNumber(ParseResult parsed, Option<string> flag, int least, int most)
    {
        if (parsed.GetValue(flag) is not { } typed)
        {
            return null;
        }

        if (int.TryParse(typed, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most)
        {
            return number;
        }

        throw new BadInputException($"{flag.Name} is '{typed}'. Give a whole number from {least} to {most}.");
    }

    private static string? ReadCluster(ParseResult parsed)
    {
        if (parsed.GetValue(Cluster) is not { } typed)
        {
            // A flag wins over a variable, so --data uses the embedded store even where FTL_CLUSTER is set.
            return parsed.GetValue(Data) is null ? Variables.Read("FTL_CLUSTER") : null;
        }

        if (string.IsNullOrWhiteSpace(typed))
        {
            throw new BadInputException("--cluster is empty. Give a Redis connection string or a silo's URL.");
        }

        return typed;
    }

    private static TimeSpan? ReadCheckpointInterval()
    {
        if (Variables.Read("FTL_CHECKPOINT_SECONDS") is not { } typed)
        {
            return null;
        }

        bool isNumber = double.TryParse(typed, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds);
        if (isNumber && seconds is >= 0.01 and <= 86_400)
        {
            return TimeSpan.FromSeconds(seconds);
        }

        throw new BadInputException($"FTL_CHECKPOINT_SECONDS is '{typed}'. Give a number from 0.01 to 86400.");
    }

    private static LogLevel? ReadLogLevel()
    {
        if (Variables.Read("FTL_LOG") is not { } typed)
        {
            return null;
        }

        if (Enum.TryParse(typed, ignoreCase: true, out LogLevel level) && Enum.IsDefined(level))
        {
            return level;
        }

        throw new BadInputException($"FTL_LOG is '{typed}'. Give debug, information, warning, error or none.");
    }
}
