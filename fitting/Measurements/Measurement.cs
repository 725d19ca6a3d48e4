namespace FtlOrleans.Fitting;

/// <summary>A usable row. Its speed keeps its sign, and is null where spacing is used alone.</summary>
internal readonly record struct Measurement(double Spacing, double? Speed, SampleBuilder Group, long Line);
