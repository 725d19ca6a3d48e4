namespace FtlOrleans.Contracts;

/// <summary>Something that the user supplied cannot be used. The message names the place, the cause and the way out.</summary>
public sealed class BadInputException : Exception
{
    internal BadInputException(string problem)
        : this([problem])
    {
    }

    internal BadInputException(IReadOnlyList<string> problems)
        : base(string.Join('\n', problems)) => Problems = problems;

    /// <summary>Each problem found, on one line.</summary>
    public IReadOnlyList<string> Problems { get; }
}

/// <summary>A store, a disk, a cluster or a silo cannot do what was asked. The message says which, and why.</summary>
public sealed class InfrastructureException : Exception
{
    internal InfrastructureException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
