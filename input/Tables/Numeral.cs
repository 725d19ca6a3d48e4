using System.Globalization;

namespace FtlOrleans.Input;

/// <summary>
/// What a cell's text means with a decimal point and with a decimal comma; NaN where it is no finite number that way.
/// </summary>
public readonly record struct Numeral(double WithPoint, double WithComma)
{
    private const int MaxLength = 128;

    /// <summary>A double holds every whole number with this many digits, and every power of ten up to it.</summary>
    private const int ExactDigits = 15;

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>Whether both readings hold and differ, as for 1,234.</summary>
    public bool IsAmbiguous => WithPoint < WithComma || WithPoint > WithComma;

    /// <summary>The decimal mark, if only one of the two gives a number.</summary>
    public char? Proves => (double.IsNaN(WithPoint), double.IsNaN(WithComma)) switch
    {
        (false, true) => '.',
        (true, false) => ',',
        _ => null,
    };

    public static Numeral Of(ReadOnlySpan<char> text) => new(Read(text, '.'), Read(text, ','));

    /// <summary>
    /// The number under one decimal mark. The other mark, a space or an apostrophe may part thousands, in threes only.
    /// </summary>
    public static double Read(ReadOnlySpan<char> text, char mark)
    {
        if (TryReadShort(text, mark, out double value))
        {
            return value;
        }

        // Programs write long decimals, which need no copy.
        bool isPlain = mark == '.' && text.Length <= MaxLength && !text.ContainsAnyExceptInRange('.', '9');
        return isPlain && double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out value)
            ? value
            : ReadAny(text, mark);
    }

    /// <summary>
    /// Reads a few digits with at most one mark, as most cells are. One division of two exact numbers is rounded
    /// exactly, so it gives the bits that parsing would.
    /// </summary>
    private static bool TryReadShort(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        if (text.Length is 0 or > ExactDigits || !char.IsAsciiDigit(text[0]))
        {
            return false;
        }

        long digits = 0;
        long divisor = 1;
        bool isPastMark = false;
        foreach (char c in text)
        {
            if (char.IsAsciiDigit(c))
            {
                digits = (10 * digits) + (c - '0');
                divisor *= isPastMark ? 10 : 1;
            }
            else if (c == mark && !isPastMark)
            {
                isPastMark = true;
            }
            else
            {
                return false;
            }
        }

        value = (double)digits / divisor;
        return true;
    }

    private static double ReadAny(ReadOnlySpan<char> text, char mark)
    {
        if (text.Length is 0 or > MaxLength)
        {
            return double.NaN;
        }

        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        int digits = 0; // Since the last thousands separator.
        bool inWholePart = true;
        bool grouped = false;
        foreach (char c in text)
        {
            if (char.IsAsciiDigit(c))
            {
                digits++;
                plain[length++] = c;
            }
            else if (c != mark && c is '.' or ',' or ' ' or '\'' or '’' or '\u00a0' or '\u2009' or '\u202f')
            {
                // The first group has one to three digits and no leading 0. Every later one has three.
                bool isBadGroup = grouped ? digits != 3 : digits is 0 or > 3 || plain[length - digits] == '0';
                if (!inWholePart || isBadGroup)
                {
                    return double.NaN;
                }

                grouped = true;
                digits = 0;
            }
            else
            {
                if (inWholePart && grouped && (digits != 3 || c != mark))
                {
                    return double.NaN;
                }

                // Only a leading sign leaves the whole part open.
                inWholePart &= length == 0 && c != mark;
                char unlessMark = c == '−' ? '-' : c;
                plain[length++] = c == mark ? '.' : unlessMark;
            }
        }

        if (inWholePart && grouped && digits != 3)
        {
            return double.NaN;
        }

        bool parsed = double.TryParse(
            plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return parsed && double.IsFinite(value) ? value : double.NaN;
    }
}
