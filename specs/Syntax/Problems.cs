using FtlOrleans.Contracts;
using FtlOrleans.Input;

namespace FtlOrleans.Specs;

/// <summary>Collects a spec's errors and warnings, so that they are all reported at once.</summary>
internal sealed class Problems
{
    private const int MostShown = 30;
    private const int LongestExcerpt = 60;
    private const string Ellipsis = "...";

    private readonly List<Problem> errors = [];
    private readonly List<Problem> warnings = [];
    private bool waivesErrors;

    /// <summary>How many errors were reported, repeats included. A step has failed if this grew during it.</summary>
    public int Count { get; private set; }

    public IReadOnlyList<string> Warnings => Lines(warnings, "warnings");

    /// <summary>Enough of a user's text to recognise it.</summary>
    public static string Excerpt(string text)
    {
        if (text.Length <= LongestExcerpt)
        {
            return text;
        }

        int length = LongestExcerpt - Ellipsis.Length;
        if (char.IsHighSurrogate(text[length - 1]))
        {
            length--;
        }

        return string.Concat(text.AsSpan(0, length), Ellipsis);
    }

    /// <summary>Notes an error. With too many to read, it stops the reading.</summary>
    public void Error(Place place, string message)
    {
        if (waivesErrors)
        {
            return;
        }

        Count++;
        Add(errors, new(place, message));
        if (errors.Count > MostShown)
        {
            ThrowIfAny();
        }
    }

    public void Warn(Place place, string message) => Add(warnings, new(place, message));

    /// <summary>The exception for an error that nothing can be read past, with those found before it.</summary>
    public BadInputException Fatal(Place place, string message)
    {
        Add(errors, new(place, message));
        return new(Lines(errors, "errors"));
    }

    public void ThrowIfAny()
    {
        if (errors.Count > 0)
        {
            throw new BadInputException(Lines(errors, "errors"));
        }
    }

    /// <summary>Throws with the errors so far, and from then on collects only warnings.</summary>
    public void WaiveFurtherErrors()
    {
        ThrowIfAny();
        waivesErrors = true;
    }

    /// <summary>Keeps one problem more than is shown, to tell that there are more.</summary>
    private static void Add(List<Problem> found, Problem problem)
    {
        if (found.Count <= MostShown && !found.Contains(problem))
        {
            found.Add(problem);
        }
    }

    /// <summary>The problems source by source, and within each in the order of its lines.</summary>
    private static string[] Lines(List<Problem> found, string kind)
    {
        var lines = found.Take(MostShown)
            .GroupBy(problem => problem.Place.Source)
            .SelectMany(ofSource => ofSource.OrderBy(problem => problem.Place.Line))
            .Select(problem => $"{problem.Place}: {problem.Message}");
        if (found.Count > MostShown)
        {
            lines = lines.Append($"{found[MostShown].Place.Source}: there are more {kind} than these.");
        }

        return [.. lines.Select(line => UserText.Printable(line))];
    }

    private readonly record struct Problem(Place Place, string Message);
}
