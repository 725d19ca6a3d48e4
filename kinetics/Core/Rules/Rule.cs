using System.Buffers;

namespace FtlOrleans.Kinetics.Core;

/// <summary>A user's own interaction, in place of the paper's.</summary>
/// <param name="State">What a vehicle carries.</param>
/// <param name="Next">Its state after it meets a leader, which is left unchanged.</param>
/// <param name="Speed">
/// The speed of a headway, from the headway, ρ, s_d and parameters. Null for s/(a+s), and where the state is the speed.
/// </param>
/// <param name="Outside">What happens when <paramref name="Next"/> leaves the state's range.</param>
public sealed record Rule(RuleState State, Formula Next, Formula? Speed = null, Outside Outside = Outside.Fail)
{
    /// <summary>The largest state. The least is 0.</summary>
    internal double LargestState => State == RuleState.Speed ? 1 : double.MaxValue;

    /// <summary>Whether the speed is the paper's s/(a+s).</summary>
    internal bool HasPapersSpeed => State == RuleState.Headway && Speed is null;

    /// <summary>Whether it reads a parameter: by name, through Θ or η, or through the paper's law of speed.</summary>
    public bool Uses(Parameter parameter) =>
        Next.Uses(parameter)
        || (Speed is not null && Speed.Uses(parameter))
        || (parameter == Parameter.P && Next.Uses(Operation.Theta))
        || (parameter == Parameter.Sigma2 && Next.Uses(Operation.Eta))
        || (parameter == Parameter.A && HasPapersSpeed);

    /// <summary>Writes what a run's key takes of it. See <see cref="Formula.WriteKey"/>.</summary>
    public void WriteKey(IBufferWriter<byte> bytes, ReadOnlySpan<double> parameters)
    {
        Formula.WriteWord(bytes, (long)State);
        Formula.WriteWord(bytes, (long)Outside);
        Formula.WriteWord(bytes, Speed is null ? 0 : 1);
        Next.WriteKey(bytes, parameters);
        Speed?.WriteKey(bytes, parameters);
    }
}

/// <summary>What a vehicle carries under a <see cref="Rule"/>. Run keys hold these numbers.</summary>
public enum RuleState
{
    /// <summary>A headway s, from 0 up.</summary>
    Headway,

    /// <summary>A speed v, from 0 to 1. There is no headway then, and its statistics are undefined.</summary>
    Speed,
}

/// <summary>What happens when a <see cref="Rule"/> leaves the state's range. Run keys hold these numbers.</summary>
public enum Outside
{
    /// <summary>The run fails, and names the inputs of that interaction.</summary>
    Fail,

    /// <summary>The vehicle keeps its state. A NaN still fails the run.</summary>
    Discard,
}
