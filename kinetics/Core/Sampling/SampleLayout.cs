namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The points of each sample, after Saltelli (2002). Its factors are the inputs that the solver reads, and then the
/// noise if it has any. The first point takes every factor from draw A, and the second from draw B. Then comes one for
/// each factor, which takes that factor from B and the rest from A. With one factor that would be the second again.
/// </summary>
/// <param name="inputs">The inputs that are read, by their place among those of the <see cref="SampleDesign"/>.</param>
/// <param name="hasNoise">Whether the solver has particles.</param>
/// <param name="samples">How many samples the spec asks for.</param>
public sealed class SampleLayout(int[] inputs, bool hasNoise, int samples)
{
    public const int PointA = 0;
    public const int PointB = 1;

    public IReadOnlyList<int> Inputs => inputs;

    public bool HasNoise => hasNoise;

    public int Factors => inputs.Length + (hasNoise ? 1 : 0);

    /// <summary>The noise's place among the factors, if there is noise.</summary>
    public int NoiseFactor => inputs.Length;

    /// <summary>With no factor, one point is all that there is to compute.</summary>
    public int Samples => Factors == 0 ? 1 : samples;

    public int PointsPerSample => Factors < 2 ? Factors + 1 : Factors + 2;

    public int Points => Samples * PointsPerSample;

    /// <summary>The point of a sample that differs from its first in this factor alone.</summary>
    public int PointThatRedraws(int factor) => Factors == 1 ? PointB : factor + 2;

    /// <summary>Where a point of a sample takes a factor from.</summary>
    public Draw DrawOf(int point, int factor) => point == PointB || point == PointThatRedraws(factor) ? Draw.B : Draw.A;
}
