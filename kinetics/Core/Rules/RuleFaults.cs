namespace FtlOrleans.Kinetics.Core;

/// <summary>Finds the values that a rule must not give, and words them with inputs that give them again.</summary>
internal static class RuleFaults
{
    public static bool IsInRange(double value, double largest) => value >= 0 && value <= largest;

    /// <summary>The first vehicle whose result is out of range, or −1. It is the same on every width.</summary>
    public static int FirstOutside(in Pass pass)
    {
        var results = pass.Vehicles.NextHeadways[..pass.Vehicles.Count];
        for (int vehicle = 0; vehicle < results.Length; vehicle++)
        {
            if (!IsInRange(results[vehicle], pass.Largest))
            {
                return vehicle;
            }
        }

        return -1;
    }

    public static string OfNext(Rule rule, in Variables inputs, double next)
    {
        bool isSpeed = rule.State == RuleState.Speed;
        string state = isSpeed ? "v" : "s";
        string given = $"{state} = {inputs.State}, {state}_lead = {inputs.Leader}, {OtherInputs(rule.Next, inputs)}";
        if (double.IsNaN(next))
        {
            return $"The rule's next is not a number (NaN) at {given}. "
                + "Look for 0/0, or for the root, logarithm or power of a negative number.";
        }

        string range = isSpeed ? "A speed must stay from 0 to 1" : "A headway must stay finite and at least 0";
        return $"The rule's next is {next} at {given}. {range}: bound it with min or max, or set outside: discard.";
    }

    public static string OfSpeed(Formula speed, in Variables inputs, double value) =>
        $"The rule's speed is {value} at s = {inputs.State}, {OtherInputs(speed, inputs)}. "
        + "A speed must stay from 0 to 1: bound it with min or max.";

    /// <summary>The density, and each other variable that the formula reads.</summary>
    private static string OtherInputs(Formula formula, Variables inputs)
    {
        (Operation Variable, string Name)[] others =
        [
            (Operation.DesiredHeadway, "s_d"),
            (Operation.Theta, "theta"),
            (Operation.Eta, "eta"),
            (Operation.Uniform, "u"),
        ];
        var read = others.Where(other => formula.Uses(other.Variable));
        return $"rho = {inputs.Density}"
            + string.Concat(read.Select(other => $", {other.Name} = {inputs[other.Variable]}"));
    }
}
