using System.CommandLine;
using System.Globalization;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using Microsoft.Extensions.Logging;

namespace FtlOrleans.Client;

/// <summary>The flags and variables that choose a store and say how to compute, which most commands share.</summary>
internal static class StoreOptions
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

    /// <summary>A flag wins over a variable, so <c>--data</c> uses the embedded store even where FTL_CLUSTER is set.</summary>
    public static SiloSettings Read(ParseResult parsed)
    {
        string? data = parsed.GetValue(Data), cluster = parsed.GetValue(Cluster);
        var usual = new SiloSettings();
        return usual with
        {
            Data = data ?? Variables.Read("FTL_DATA") ?? usual.Data,
            Cluster = cluster?.Trim() is ""
                ? throw new BadInputException("--cluster is empty. Give a Redis connection string or a silo's URL.")
                : cluster ?? (data is null ? Variables.Read("FTL_CLUSTER") : null),
            Token = Variables.Read(Wire.TokenVariable),
            Engine = usual.Engine with
            {
                Workers = parsed.GetValue(Workers) is { } workers
                    ? Whole("--workers", workers, 1, EngineOptions.MostWorkers) : usual.Engine.Workers,
                CheckpointInterval = Variables.Read("FTL_CHECKPOINT_SECONDS") is { } seconds
                    ? Interval(seconds) : usual.Engine.CheckpointInterval,
            },
            LogLevel = Variables.Read("FTL_LOG") is { } level ? Level(level) : usual.LogLevel,
        };
    }

    public static int Whole(string flag, string typed, int least, int most) =>
        int.TryParse(typed, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most
            ? number : throw new BadInputException($"{flag} is '{typed}'. Give a whole number from {least} to {most}.");

    private static TimeSpan Interval(string typed) =>
        double.TryParse(typed, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds) && seconds is >= 0.01 and <= 86_400
            ? TimeSpan.FromSeconds(seconds)
            : throw new BadInputException($"FTL_CHECKPOINT_SECONDS is '{typed}'. Give a number from 0.01 to 86400.");

    private static LogLevel Level(string typed) =>
        Enum.TryParse(typed, ignoreCase: true, out LogLevel level) && Enum.IsDefined(level)
            ? level : throw new BadInputException($"FTL_LOG is '{typed}'. Give debug, information, warning, error or none.");
}
