using System.Runtime.CompilerServices;

namespace FtlOrleans.Analysis;

/// <summary>
/// Products of Legendre polynomials, orthonormal on the unit cube. It holds those whose Π(1 + degree) is smallest: a
/// hyperbolic cross, which favours high degrees of few inputs. The first term is the constant 1.
/// </summary>
internal sealed class PolynomialBasis
{
    public const int MostDegree = 10;

    /// <summary>How many values <see cref="Tabulate"/> writes.</summary>
    public const int Degrees = MostDegree + 1;

    private const int MostWeight = 64;

    private static readonly double[] Norms = [.. Enumerable.Range(0, Degrees).Select(n => Math.Sqrt((2 * n) + 1))];

    private readonly Term[] terms = [default];

    public PolynomialBasis(int inputs, int mostTerms)
    {
        // Terms of equal weight come in together, so that no input is favoured.
        for (int weight = 2; weight <= MostWeight; weight++)
        {
            List<Term> found = [default];
            Extend(found, parent: 0, firstInput: 0, inputs, room: weight);
            if (found.Count > mostTerms)
            {
                break;
            }

            terms = [.. found];
        }
    }

    public int Count => terms.Length;

    /// <summary>Writes the polynomial of each degree at a place from 0 to 1, by Bonnet's recurrence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Tabulate(double share, Span<double> byDegree)
    {
        double x = (2 * share) - 1;
        double before = 0;
        double legendre = 1;
        for (int n = 0; n < Degrees; n++)
        {
            byDegree[n] = Norms[n] * legendre;
            double next = ((((2 * n) + 1) * x * legendre) - (n * before)) / (n + 1);
            before = legendre;
            legendre = next;
        }
    }

    /// <summary>Writes every term, from what <see cref="Tabulate"/> gave for each input in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> tabulated, Span<double> values)
    {
        values[0] = 1;
        for (int index = 1; index < terms.Length; index++)
        {
            var term = terms[index];
            values[index] = values[term.Parent] * tabulated[(term.Input * Degrees) + term.Degree];
        }
    }

    /// <summary>A polynomial's exact moments and partial variances: sums of its squared coefficients.</summary>
    public VarianceTerms TermsOf(double[] coefficients, int factors)
    {
        var exact = new VarianceTerms(factors) { Mean = coefficients[0], Square = coefficients[0] * coefficients[0] };
        for (int index = 1; index < terms.Length; index++)
        {
            double variance = coefficients[index] * coefficients[index];
            exact.Square += variance;
            exact.FirstOrder[terms[index].Input] += terms[index].Parent == 0 ? variance : 0;
            for (int part = index; part != 0; part = terms[part].Parent)
            {
                exact.Total[terms[part].Input] += variance;
            }
        }

        return exact;
    }

    /// <summary>Adds each product of a term with polynomials of later inputs whose weight fits the room.</summary>
    private static void Extend(List<Term> found, int parent, int firstInput, int inputs, int room)
    {
        for (int input = firstInput; input < inputs; input++)
        {
            for (int degree = 1; degree <= MostDegree && degree < room; degree++)
            {
                found.Add(new(parent, input, degree));
                Extend(found, found.Count - 1, input + 1, inputs, room / (degree + 1));
            }
        }
    }

    /// <summary>An earlier term, times the polynomial of one degree in one more input.</summary>
    private readonly record struct Term(int Parent, int Input, int Degree);
}
