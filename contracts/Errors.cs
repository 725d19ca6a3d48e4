namespace FtlOrleans.Contracts;

/// <summary>Something that the user supplied cannot be used. The message names the place, the cause and the way out.</summary>
public sealed class BadInputException : Exception
{
    internal BadInputException(string problem)
        : base(UserText.Printable(problem))
    {
    }

    internal BadInputException(IReadOnlyList<string> problems)
        : base(string.Join('\n', problems.Select(UserText.Printable)))
    {
    }

    /// <summary>Each problem found, on one line.</summary>
    public IReadOnlyList<string> Problems => Message.Split('\n');
}

/// <summary>A store, a disk, a cluster or a silo cannot do what was asked. The message says which, and why.</summary>
public sealed class InfrastructureException : Exception
{
    internal InfrastructureException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
