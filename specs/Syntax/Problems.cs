using FtlOrleans.Contracts;
using FtlOrleans.Input;

namespace FtlOrleans.Specs;

/// <summary>Collects a spec's errors and warnings, so that they are all reported at once.</summary>
public sealed class Problems
{
    private const int MostShown = 30;

    private readonly List<(Place Place, string Message)> errors = [], warnings = [];

    /// <summary>How many errors were reported, repeats included.</summary>
    public int Count { get; private set; }

    public IReadOnlyList<string> Warnings => Lines(warnings, "warnings");

    /// <summary>Enough of a user's text to recognise it.</summary>
    public static string Excerpt(string text) =>
        text.Length <= 60 ? text : $"{text.AsSpan(0, char.IsHighSurrogate(text[56]) ? 56 : 57)}...";

    /// <summary>Notes an error. With too many to read, it stops the reading.</summary>
    public void Error(Place place, string message)
    {
        Count++;
        Add(errors, place, message);
        if (errors.Count > MostShown)
        {
            ThrowIfAny();
        }
    }

    public void Warn(Place place, string message) => Add(warnings, place, message);

    /// <summary>The exception for an error that nothing can be read past, with those found before it.</summary>
    public BadInputException Fatal(Place place, string message)
    {
        Add(errors, place, message);
        return new(Lines(errors, "errors"));
    }

    public void ThrowIfAny()
    {
        if (errors.Count > 0)
        {
            throw new BadInputException(Lines(errors, "errors"));
        }
    }

    private static void Add(List<(Place, string)> found, Place place, string message)
    {
        if (found.Count <= MostShown && !found.Contains((place, message)))
        {
            found.Add((place, message));
        }
    }

    private static string[] Lines(List<(Place Place, string Message)> found, string kind) =>
    [
        .. found.Take(MostShown).GroupBy(problem => problem.Place.Source)
            .SelectMany(source => source.OrderBy(problem => problem.Place.Line))
            .Select(problem => UserText.Printable($"{problem.Place}: {problem.Message}")),
        .. found.Skip(MostShown).Take(1)
            .Select(problem => UserText.Printable($"{problem.Place.Source}: there are more {kind} than these.")),
    ];
}
