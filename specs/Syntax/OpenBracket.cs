namespace FtlOrleans.Specs;

/// <summary>A <c>[</c> or <c>{</c> that is not closed yet, and the line that it stands on.</summary>
internal readonly record struct OpenBracket(char Opening, int Line)
{
    public char Closing => Opening == '[' ? ']' : '}';
}
