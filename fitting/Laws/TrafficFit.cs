namespace FtlOrleans.Fitting;

/// <summary>The three laws of spacing and the law of speed, fitted to one sample.</summary>
public sealed record TrafficFit(TrafficSample Sample, IReadOnlyList<LawFit> Laws, SpeedFit? Speed)
{
    /// <summary>The fit of the paper's law, the inverse gamma.</summary>
    public LawFit Paper => Laws[0];

    public InverseGammaLaw PaperLaw => (InverseGammaLaw)Paper.Law;

    public LawFit Best => Laws.MinBy(law => law.Aic)!;

    /// <summary>Null if the sample has an <see cref="TrafficSample.Obstacle"/>.</summary>
    public static TrafficFit? Of(TrafficSample sample) => sample.Obstacle is null
        ? new(sample, LawFit.All(sample.Spacings), SpeedFit.Of(sample.Spacings, sample.Speeds))
        : null;
}
