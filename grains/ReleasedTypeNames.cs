using FtlOrleans.Contracts;
using Orleans.Serialization;

namespace FtlOrleans.Grains;

/// <summary>
/// An error travels under its assembly's name. One that has moved keeps the name that release 0.1.0 knows, which its
/// first assembly forwards.
/// </summary>
internal sealed class ReleasedTypeNames : ITypeConverter
{
    private const string OfBadInput = "FtlOrleans.Contracts.BadInputException,FtlOrleans.Contracts";

    public bool TryFormat(Type type, out string formatted)
    {
        formatted = OfBadInput;
        return type == typeof(BadInputException);
    }

    public bool TryParse(string formatted, out Type type)
    {
        type = typeof(BadInputException);
        return formatted == OfBadInput;
    }
}
