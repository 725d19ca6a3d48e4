using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>The names that users see in specs and tables. They are part of the public contract.</summary>
public static class Columns
{
    public const string VarianceReduction = "variance_reduction";
    public const string FluxChange = "flux_change";

    /// <summary>Indexed by <see cref="Axis"/>.</summary>
    public static readonly string[] Axes =
        ["solver", "p", "mu", "epsilon", "a", "nu", "sigma2", "knudsen", "rho", "particles", "cells", "scheme", "closure"];

    /// <summary>Indexed by <see cref="Statistic"/>.</summary>
    public static readonly string[] Statistics =
        ["mass", "mean_headway", "headway_variance", "mean_speed", "speed_variance", "local_speed_variance", "flux", "inflow", "outflow"];

    /// <summary>Indexed by <see cref="ProfileField"/>.</summary>
    public static readonly string[] Profile = ["density", "mean_headway", "mean_speed", "speed_variance", "flux"];
}
