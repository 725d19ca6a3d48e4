namespace FtlOrleans.Kinetics.Core;

/// <summary>A choice as a type, so that each kind of loop is compiled without the work of the others.</summary>
internal interface IChoice
{
    static abstract bool Holds { get; }
}

internal readonly struct No : IChoice
{
    public static bool Holds => false;
}

internal readonly struct Yes : IChoice
{
    public static bool Holds => true;
}
