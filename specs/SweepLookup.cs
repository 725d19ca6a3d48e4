using FtlOrleans.Contracts;

namespace FtlOrleans.Specs;

/// <summary>What a user knows a stored sweep by. The time is the start of 1970 where it is not known.</summary>
public sealed record SweepLabel(string Id, string Name, DateTimeOffset Submitted);

/// <summary>
/// Finds the one sweep that a user means. A whole id always means its sweep. A name, or the start of an id, does so
/// only if it could mean no other.
/// </summary>
public static class SweepLookup
{
    private const int MostSweepsShown = 10;
    private const int MostCharactersQuoted = 40;
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    /// <summary>The sweep's whole id.</summary>
    /// <exception cref="BadInputException">The text means no sweep, or more than one.</exception>
    public static string Find(string idOrName, IReadOnlyList<SweepLabel> sweeps)
    {
        if (idOrName.Length == 0)
        {
            throw NoSuchSweep(idOrName);
        }

        if (sweeps.FirstOrDefault(sweep => sweep.Id.Equals(idOrName, AnyCase)) is { } byWholeId)
        {
            return byWholeId.Id;
        }

        // Case counts only where it tells two names apart.
        var ofNames = sweeps.Any(sweep => sweep.Name == idOrName) ? StringComparison.Ordinal : AnyCase;
        var byName = sweeps.Where(sweep => sweep.Name.Equals(idOrName, ofNames));
        var byStartOfId = sweeps.Where(sweep => sweep.Id.StartsWith(idOrName, AnyCase));
        SweepLabel[] matches = [.. byName.Union(byStartOfId)];
        return matches switch
        {
            [] => throw NoSuchSweep(idOrName),
            [var only] => only.Id,
            _ => throw Ambiguous(idOrName, matches),
        };
    }

    public static BadInputException NoSuchSweep(string idOrName) =>
        new($"No sweep has an id that starts with {Quoted(idOrName)}, or that name. 'ftl list' shows them.");

    /// <summary>What a user typed, in quotes and cut short.</summary>
    public static string Quoted(string? text) =>
        text is { Length: > MostCharactersQuoted } ? $"'{text[..MostCharactersQuoted]}…'" : $"'{text}'";

    private static BadInputException Ambiguous(string idOrName, SweepLabel[] matches)
    {
        string shown = string.Join(", ", matches.Take(MostSweepsShown).Select(Describe));
        string rest = matches.Length > MostSweepsShown ? $" and {matches.Length - MostSweepsShown:N0} more" : "";
        return new($"{Quoted(idOrName)} could mean {matches.Length:N0} sweeps: {shown}{rest}. Give a whole id.");
    }

    private static string Describe(SweepLabel sweep)
    {
        bool hasTime = sweep.Submitted > DateTimeOffset.UnixEpoch;
        string time = hasTime ? $", submitted {sweep.Submitted.UtcDateTime:yyyy-MM-dd HH:mm} UTC" : "";
        return $"{sweep.Id} (named {Quoted(sweep.Name)}{time})";
    }
}
