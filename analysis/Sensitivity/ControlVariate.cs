using System.Runtime.CompilerServices;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Analysis;

/// <summary>
/// Removes most of the sampling error of a smooth outcome. A polynomial is fitted to it, whose partial variances are
/// known exactly. The samples make nearly the same error on both, so the polynomial's is taken off the outcome's.
/// Each scrambling gets a polynomial fitted to the others alone. So a poor fit removes less error, but adds no bias.
/// </summary>
internal sealed class ControlVariate
{
    private const int Scramblings = SampleDesign.Scramblings;
    private const int Degrees = PolynomialBasis.Degrees;
    private const int MostTerms = 128;
    private const int SamplesPerTerm = 3;

    /// <summary>More would hardly improve the fit.</summary>
    private const int MostSamplesFitted = 2048;

    /// <summary>A fit that leaves more of the variance than this would add as much error as it removes.</summary>
    private const double MostUnexplained = 0.5;

    /// <summary>Keeps the normal equations positive definite through rounding.</summary>
    private const double Ridge = 1e-9;

    private readonly SampleLayout layout;
    private readonly PolynomialBasis basis;
    private readonly int fitted;

    /// <summary>By sample, input and draw.</summary>
    private readonly double[] shares;

    /// <summary>For each scrambling, the factorised normal equations of all the others.</summary>
    private readonly double[][] equations;

    private readonly double[] tabulatedDraws;
    private readonly double[] tabulatedPoint;
    private readonly double[] terms;

    public ControlVariate(SampleDesign design, SampleLayout layout)
    {
        this.layout = layout;
        int inputs = layout.Inputs.Count;
        fitted = Math.Min(layout.Samples, MostSamplesFitted);
        basis = new(inputs, Math.Min(MostTerms, fitted / SamplesPerTerm));
        tabulatedDraws = new double[2 * inputs * Degrees];
        tabulatedPoint = new double[inputs * Degrees];
        terms = new double[basis.Count];
        shares = new double[layout.Samples * 2 * inputs];
        for (int index = 0; index < shares.Length; index++)
        {
            var (sample, rest) = Math.DivRem(index, 2 * inputs);
            shares[index] = design.ShareOf(layout.Inputs[rest / 2], sample, (Draw)(rest % 2));
        }

        equations = SumOverOthers(basis.Count * basis.Count, (sums, _) => AddProducts(sums));
        foreach (double[] matrix in equations)
        {
            for (int row = 0; row < basis.Count; row++)
            {
                matrix[row * (basis.Count + 1)] += Ridge * fitted;
            }

            PortableAlgebra.Factorise(matrix, basis.Count);
        }
    }

    /// <summary>Corrects each scrambling's sums, unless no polynomial follows the outcome well enough.</summary>
    /// <param name="values">The outcome at every point, centred on its mean.</param>
    /// <param name="sums">Its sums over each scrambling.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(double[] values, VarianceTerms[] sums)
    {
        double[][] polynomials = Fit(values);
        var sampled = Array.ConvertAll(sums, _ => new VarianceTerms(layout.Factors));
        var predicted = new double[layout.PointsPerSample];
        double unexplained = 0;
        for (int sample = 0; sample < layout.Samples; sample++)
        {
            int scrambling = SampleDesign.ScramblingOf(sample);
            MoveTo(sample);
            for (int point = 0; point < predicted.Length; point++)
            {
                Evaluate(point);
                predicted[point] = PortableAlgebra.Dot(terms, polynomials[scrambling]);
                double miss = values[(sample * predicted.Length) + point] - predicted[point];
                unexplained += miss * miss;
            }

            sampled[scrambling].Add(predicted, layout);
        }

        if (unexplained < MostUnexplained * PortableAlgebra.Dot(values, values))
        {
            for (int scrambling = 0; scrambling < Scramblings; scrambling++)
            {
                sums[scrambling].Correct(sampled[scrambling], basis.TermsOf(polynomials[scrambling], layout.Factors));
            }
        }
    }

    /// <summary>For each scrambling, the coefficients that fit the others best.</summary>
    private double[][] Fit(double[] values)
    {
        var polynomials = SumOverOthers(
            basis.Count, (sums, point) => PortableAlgebra.AddMultiple(sums, values[point], terms));
        for (int scrambling = 0; scrambling < Scramblings; scrambling++)
        {
            PortableAlgebra.Solve(equations[scrambling], polynomials[scrambling]);
        }

        return polynomials;
    }

    /// <summary>For each scrambling, a sum over the fitted points of all the others.</summary>
    /// <param name="length">How many numbers the sum has.</param>
    /// <param name="add">Adds the part of one point, at which <see cref="terms"/> then stands.</param>
    private double[][] SumOverOthers(int length, Action<double[], int> add)
    {
        double[][] own = [.. Enumerable.Range(0, Scramblings).Select(_ => new double[length])];
        for (int sample = 0; sample < fitted; sample++)
        {
            MoveTo(sample);
            for (int point = 0; point < layout.PointsPerSample; point++)
            {
                Evaluate(point);
                add(own[SampleDesign.ScramblingOf(sample)], (sample * layout.PointsPerSample) + point);
            }
        }

        var all = new double[length];
        Array.ForEach(own, sums => PortableAlgebra.AddMultiple(all, 1, sums));
        return Array.ConvertAll(own, sums =>
        {
            double[] others = [.. all];
            PortableAlgebra.AddMultiple(others, -1, sums);
            return others;
        });
    }

    /// <summary>Adds the product of every two terms to the lower triangle of a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddProducts(double[] matrix)
    {
        for (int row = 0; row < terms.Length; row++)
        {
            PortableAlgebra.AddMultiple(matrix.AsSpan(row * terms.Length, row + 1), terms[row], terms);
        }
    }

    private void MoveTo(int sample)
    {
        int draws = 2 * layout.Inputs.Count;
        for (int draw = 0; draw < draws; draw++)
        {
            PolynomialBasis.Tabulate(shares[(sample * draws) + draw], tabulatedDraws.AsSpan(draw * Degrees));
        }
    }

    /// <summary>Sets <see cref="terms"/> to the basis at one point of the present sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(int point)
    {
        for (int input = 0; input < layout.NoiseFactor; input++)
        {
            int draw = (2 * input) + (int)layout.DrawOf(point, input);
            tabulatedDraws.AsSpan(draw * Degrees, Degrees).CopyTo(tabulatedPoint.AsSpan(input * Degrees));
        }

        basis.Evaluate(tabulatedPoint, terms);
    }
}
