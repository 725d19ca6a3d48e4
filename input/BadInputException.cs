using FtlOrleans.Input;

// Every reader throws it, so it lives below them all. Programs know it from the Contracts package, which forwards it.
namespace FtlOrleans.Contracts;

/// <summary>
/// Something that the user supplied cannot be used. The message names the place, the cause and the way out.
/// </summary>
public sealed class BadInputException : Exception
{
    /// <summary>Refuses the input for one reason.</summary>
    /// <param name="problem">The place, the cause and the way out.</param>
    public BadInputException(string problem)
        : base(UserText.Printable(problem))
    {
    }

    /// <summary>Refuses the input for several reasons.</summary>
    /// <param name="problems">The place, the cause and the way out of each.</param>
    public BadInputException(IReadOnlyList<string> problems)
        : base(string.Join('\n', problems.Select(UserText.Printable)))
    {
    }

    /// <summary>Each problem found, on one line.</summary>
    public IReadOnlyList<string> Problems => Message.Split('\n');
}
