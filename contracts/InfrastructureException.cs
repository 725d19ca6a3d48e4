namespace FtlOrleans.Contracts;

/// <summary>A store, a disk, a cluster or a silo cannot do what was asked. The message says which, and why.</summary>
public sealed class InfrastructureException : Exception
{
    /// <summary>Reports a failure that is not the fault of the input.</summary>
    /// <param name="message">What failed, and why.</param>
    /// <param name="cause">The error behind it, if any.</param>
    public InfrastructureException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
