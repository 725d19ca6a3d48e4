namespace FtlOrleans.Specs;

/// <summary>
/// One step of an expression in postfix order. It takes its operands from those that earlier steps have left, so an
/// expression of any shape is worked through by a loop, and never by recursion.
/// </summary>
/// <param name="Token">The number, name, function or operator.</param>
/// <param name="Operands">How many values it takes.</param>
/// <param name="IsCall">Whether it is a name with brackets after it.</param>
internal sealed record Step(Token Token, int Operands = 0, bool IsCall = false);
