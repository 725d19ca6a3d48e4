using System.Globalization;

namespace FtlOrleans.Input;

/// <summary>What a cell's text means with a decimal point and with a decimal comma; NaN where it is no finite number that way.</summary>
public readonly record struct Numeral(double WithPoint, double WithComma)
{
    private const int MaxLength = 128;

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>Whether both readings hold and differ, as for 1,234.</summary>
    public bool IsAmbiguous => WithPoint < WithComma || WithPoint > WithComma;

    /// <summary>The decimal mark, if only one of the two gives a number.</summary>
    public char? Proves => double.IsNaN(WithPoint) == double.IsNaN(WithComma) ? null : double.IsNaN(WithComma) ? '.' : ',';

    public static Numeral Of(ReadOnlySpan<char> text) => new(Read(text, '.'), Read(text, ','));

    /// <summary>The number under one decimal mark. The other mark, a space or an apostrophe may part thousands, in threes only.</summary>
    public static double Read(ReadOnlySpan<char> text, char mark)
    {
        if (text.Length is 0 or > MaxLength)
        {
            return double.NaN;
        }

        Span<char> plain = stackalloc char[text.Length];
        int length = 0, digits = 0;
        bool whole = true, grouped = false;
        foreach (char c in text)
        {
            if (char.IsAsciiDigit(c))
            {
                digits++;
                plain[length++] = c;
            }
            else if (c != mark && c is '.' or ',' or ' ' or '\'' or '’' or '\u00a0' or '\u2009' or '\u202f')
            {
                if (!whole || (grouped ? digits != 3 : digits is 0 or > 3 || plain[length - digits] == '0'))
                {
                    return double.NaN;
                }

                (grouped, digits) = (true, 0);
            }
            else
            {
                if (whole && grouped && (digits != 3 || c != mark))
                {
                    return double.NaN;
                }

                whole &= length == 0 && c != mark;
                plain[length++] = c == mark ? '.' : c == '−' ? '-' : c;
            }
        }

        return !(whole && grouped && digits != 3)
            && double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : double.NaN;
    }
}
