using System.Numerics;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The direction numbers of a Sobol' sequence, worked out as they are needed. Each dimension after the first has the
/// next primitive polynomial x^s + a₁x^(s−1) + … + 1 over GF(2), and after s free numbers follows Sobol's recurrence
/// <code>v[k] = a₁·v[k−1] ⊕ … ⊕ v[k−s] ⊕ v[k−s]/2^s</code>
/// Of a few candidates for the free numbers, it takes those that spread its points best against each earlier dimension.
/// Stored sweeps rest on the result, so it must never change.
/// </summary>
internal static class DirectionNumbers
{
    /// <summary>The binary digits of a point's index, and of each of its coordinates.</summary>
    public const int Digits = 16;

    private const int Candidates = 16;

    /// <summary>Candidates are judged on their first 2^m points, for each m up to this.</summary>
    private const int MostJudgedDigits = 10;

    private static readonly Lock Gate = new();

    /// <summary>The first dimension is van der Corput's sequence.</summary>
    private static readonly List<uint[]> Known = [[.. Enumerable.Range(1, Digits).Select(k => 1u << (Digits - k))]];

    private static uint lastPolynomial = 1;

    /// <summary>What each digit of an index, from the lowest, adds to the coordinate in one dimension.</summary>
    public static uint[] Of(int dimension)
    {
        lock (Gate)
        {
            while (Known.Count <= dimension)
            {
                Known.Add(ChooseNext());
            }

            return Known[dimension];
        }
    }

    /// <summary>
    /// The t of two dimensions' first 2^m points: every binary box of area 2^(t−m) holds just 2^t of them. That is so
    /// if any m − t leading rows of the two matrices together are independent.
    /// </summary>
    internal static int Defect(uint[] one, uint[] other, int m)
    {
        Span<uint> rowsOfOne = stackalloc uint[m];
        Span<uint> rowsOfOther = stackalloc uint[m];
        Span<uint> basis = stackalloc uint[m];
        WriteRows(one, rowsOfOne);
        WriteRows(other, rowsOfOther);
        int strength = m;
        for (int fromOne = 1; fromOne < strength; fromOne++)
        {
            basis.Clear();
            int independent = 0;
            while (independent < strength
                && TryAdd(basis, independent < fromOne ? rowsOfOne[independent] : rowsOfOther[independent - fromOne]))
            {
                independent++;
            }

            strength = independent;
        }

        return m - strength;
    }

    /// <summary>Whether the powers of x run through all the remainders but 0, which are 2^s − 1.</summary>
    internal static bool IsPrimitive(uint polynomial)
    {
        uint top = 1u << BitOperations.Log2(polynomial);
        uint power = 1;
        uint order = 0;
        do
        {
            power <<= 1;
            power ^= (power & top) == 0 ? 0 : polynomial;
            order++;
        }
        while (power != 1);

        return order == top - 1;
    }

    private static uint[] ChooseNext()
    {
        do
        {
            lastPolynomial += 2;
        }
        while (!IsPrimitive(lastPolynomial));

        return Enumerable.Range(0, Candidates)
            .Select(candidate => Continue(lastPolynomial, Noise.Derive(Noise.Mix(lastPolynomial), (ulong)candidate)))
            .MinBy(Unevenness)!;
    }

    private static uint[] Continue(uint polynomial, ulong key)
    {
        int degree = BitOperations.Log2(polynomial);
        var numbers = new uint[Digits];
        for (int k = 0; k < degree; k++)
        {
            uint odd = (uint)(Noise.Derive(key, (ulong)k) >> (63 - k)) | 1;
            numbers[k] = odd << (Digits - 1 - k);
        }

        for (int k = degree; k < Digits; k++)
        {
            numbers[k] = numbers[k - degree] >> degree;
            for (int back = 1; back <= degree; back++)
            {
                numbers[k] ^= ((polynomial >> (degree - back)) & 1) * numbers[k - back];
            }
        }

        return numbers;
    }

    /// <summary>The variance of a scrambled net grows as 2^t.</summary>
    private static long Unevenness(uint[] candidate) =>
        Known.Sum(earlier => Enumerable.Range(1, MostJudgedDigits).Sum(m => 1L << Defect(earlier, candidate, m)));

    /// <summary>Row r says which digits of an index decide the rth digit of the coordinate.</summary>
    private static void WriteRows(uint[] numbers, Span<uint> rows)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = 0;
            for (int column = 0; column < rows.Length; column++)
            {
                rows[row] |= ((numbers[column] >> (Digits - 1 - row)) & 1) << column;
            }
        }
    }

    /// <summary>Gaussian elimination, with each row kept at its highest bit. False if the row is dependent.</summary>
    private static bool TryAdd(Span<uint> basis, uint row)
    {
        while (row != 0)
        {
            int highest = BitOperations.Log2(row);
            if (basis[highest] == 0)
            {
                basis[highest] = row;
                return true;
            }

            row ^= basis[highest];
        }

        return false;
    }
}
