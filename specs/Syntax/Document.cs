namespace FtlOrleans.Specs;

/// <summary>A text as the YAML parser gets it, with the way back to where its characters were typed.</summary>
/// <param name="Text">The text.</param>
/// <param name="PlaceOfLine">The place of a line, counted from 1.</param>
/// <param name="Shifts">How far its lines were moved to the right, in their order.</param>
internal sealed record Document(string Text, Func<long, Place> PlaceOfLine, List<Shift>? Shifts = null)
{
    /// <summary>The line and column of a character.</summary>
    public Place PlaceOf(int index)
    {
        var before = Text.AsSpan(0, index);
        int line = before.Count('\n') + 1;
        int moved = Shifts?.FindLast(shift => shift.FromLine <= line).Columns ?? 0;
        return PlaceOfLine(line) with { Column = index - before.LastIndexOf('\n') - moved };
    }
}

/// <summary>The columns by which lines were moved, from one line until the next shift.</summary>
internal readonly record struct Shift(int FromLine, int Columns);
