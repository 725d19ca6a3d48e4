using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FtlOrleans.Analysis;

/// <summary>
/// The little linear algebra that a least-squares fit needs. A library sums in an order that depends on the processor,
/// while these always sum in four lanes, so the tables keep their bytes.
/// </summary>
internal static class PortableAlgebra
{
    private const int Lanes = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        var lanes = Vector256<double>.Zero;
        int i = 0;
        for (; i <= one.Length - Lanes; i += Lanes)
        {
            lanes += Vector256.Create(one[i..]) * Vector256.Create(other[i..]);
        }

        double sum = lanes[0] + lanes[1] + lanes[2] + lanes[3];
        for (; i < one.Length; i++)
        {
            sum += one[i] * other[i];
        }

        return sum;
    }

    /// <summary>Adds a multiple of the values to the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddMultiple(Span<double> sums, double factor, ReadOnlySpan<double> values)
    {
        int i = 0;
        for (; i <= sums.Length - Lanes; i += Lanes)
        {
            (Vector256.Create<double>(sums[i..]) + (Vector256.Create(values[i..]) * factor)).CopyTo(sums[i..]);
        }

        for (; i < sums.Length; i++)
        {
            sums[i] += values[i] * factor;
        }
    }

    /// <summary>Replaces the lower triangle of a positive definite matrix with Cholesky's factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factorise(double[] matrix, int size)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double rest = matrix[(row * size) + column]
                    - Dot(matrix.AsSpan(row * size, column), matrix.AsSpan(column * size, column));
                matrix[(row * size) + column] = column == row ? Math.Sqrt(rest) : rest / matrix[column * (size + 1)];
            }
        }
    }

    /// <summary>Replaces a right-hand side with the solution, given the result of <see cref="Factorise"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(double[] factor, double[] values)
    {
        int size = values.Length;
        for (int row = 0; row < size; row++)
        {
            values[row] = (values[row] - Dot(factor.AsSpan(row * size, row), values)) / factor[row * (size + 1)];
        }

        for (int row = size - 1; row >= 0; row--)
        {
            values[row] /= factor[row * (size + 1)];
            AddMultiple(values.AsSpan(0, row), -values[row], factor.AsSpan(row * size));
        }
    }
}
