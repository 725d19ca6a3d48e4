namespace FtlOrleans.Silo;

/// <summary>Metadata that marks the few routes that answer without the token.</summary>
internal sealed class RouteAccess
{
    /// <summary>No check applies, as a health probe needs.</summary>
    public static readonly RouteAccess Unchecked = new();

    /// <summary>Every check applies but that of the token, as the sign-in form needs.</summary>
    public static readonly RouteAccess WithoutToken = new();
}
