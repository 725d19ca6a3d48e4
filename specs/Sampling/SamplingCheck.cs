using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Finds what does not go with a spec's distributions. <see cref="PointCheck"/> tries their ends.</summary>
internal sealed class SamplingCheck(Design design, Problems problems)
{
    private const int MostCombinationsTried = 32;
    private const int SamplesTried = 64;

    /// <summary>How close to its ends a distribution is tried. An end itself, such as p = 0, is never drawn.</summary>
    private const double NearEnd = 1e-9;

    /// <summary>What the tables of a sweep with distributions call their own columns, and the noise.</summary>
    private static readonly string[] Reserved =
    [
        "sample", "statistic", "mean", "mean_se", "mean_mesh_error", "sd", "q05", "q50", "q95",
        "input", "first_order", "first_order_se", "total", "total_se", "noise",
    ];

    private readonly UncertainInput[] inputs = design.UncertainInputs;

    public void CheckKeys(Product[] products)
    {
        if (inputs.Length == 0)
        {
            WarnOfIdleSamples();
            return;
        }

        foreach (var input in inputs)
        {
            if (design.Cases.Select(own => own[input.Axis]).FirstOrDefault(values => values is not null) is { } set)
            {
                problems.Error(set.Place,
                    $"{input.Axis.Name} has a distribution, so a case cannot set it. Keep one of the two.");
            }
        }

        foreach (var own in design.Parameters.Where(axis => Reserved.Contains(axis.Name.ToLowerInvariant())))
        {
            problems.Error(design.PlaceOf("parameters"),
                $"the parameter '{own.Name}' clashes with a name in the tables of uncertain inputs. "
                + "Choose another name.");
        }

        bool hasParticles = Array.Exists(products, product => product.Uses(Parameter.Particles));
        if (hasParticles && design.Replicates.Precision is not null)
        {
            problems.Error(design.PlaceOf("replicates"),
                "a precision cannot go with a distribution: the points of a sample would get different replicates, "
                + "and their noise would be charged to the inputs. Give replicates a count, and raise samples.");
        }
    }

    /// <summary>Refuses distributions of which only a part has a solution.</summary>
    public void CheckSolutions(IGrid combinations)
    {
        var draws = new SampleDesign(inputs.Length, seed: 0);
        int tried = Math.Min(MostCombinationsTried, combinations.Count);
        for (long step = 0; step < tried; step++)
        {
            var at = combinations.At((int)(step * combinations.Count / tried));
            var causes = Trials(at, draws).Select(trial => (At: trial, Cause: WhyUnsolvable(trial))).ToList();
            if (causes.Exists(trial => trial.Cause is null) && causes.Exists(trial => trial.Cause is not null))
            {
                var (unsolvable, cause) = causes.Find(trial => trial.Cause is not null);
                var used = inputs.Select(input => input.Axis).Where(at.Uses).ToArray();
                var values = used.Select(axis => $"{axis.Name} = {unsolvable[axis]:G6}");
                problems.Error(design.TopLevel.PlaceOf(design, used),
                    $"the distributions reach values with no solution, such as {string.Join(", ", values)}. "
                    + $"Narrow them, or mend this: {cause}");
                return;
            }
        }
    }

    private void WarnOfIdleSamples()
    {
        if (design.GivenSamples is not null && design.Flawed.Count == 0)
        {
            problems.Warn(design.PlaceOf("samples"),
                "samples has no effect, because no axis has a distribution such as {uniform: [0.1, 0.6]}.");
        }
    }

    /// <summary>Each input near each of its ends, and then a spread of all together.</summary>
    private IEnumerable<Coordinates> Trials(Coordinates at, SampleDesign draws)
    {
        Coordinates Sample(int sample) => inputs.Index().Aggregate(
            at, (drawn, input) => drawn.Drawn(input.Item, draws.ShareOf(input.Index, sample, Draw.A)));

        return inputs.SelectMany(input => (Coordinates[])[at.Drawn(input, NearEnd), at.Drawn(input, 1 - NearEnd)])
            .Concat(Enumerable.Range(0, SamplesTried).Select(Sample));
    }

    private string? WhyUnsolvable(Coordinates at)
    {
        var scenario = design.ScenarioAt(at);
        return scenario.Solver.WhyUnsolvable(scenario);
    }
}
