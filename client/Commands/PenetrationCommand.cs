using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics;

namespace FtlOrleans.Client;

/// <summary><c>ftl penetration</c> finds the p for a wanted cut in speed variance, at equilibrium.</summary>
internal sealed class PenetrationCommand : FtlCommand
{
    private readonly Option<string> reduction = new("--reduction")
    {
        Description = "The wanted cut in speed variance, as 0.2 or 20%.",
        HelpName = "R",
        Required = true,
    };

    private readonly Option<string> rho = new("--rho")
    {
        Description = "The density, between 0 and 1.",
        HelpName = "RHO",
        Required = true,
    };

    private readonly Option<string> a = new("--a")
    {
        Description = "The least time headway.",
        HelpName = "A",
        DefaultValueFactory = _ => "10",
    };

    private readonly Option<bool> json = new("--json") { Description = "Print JSON." };

    public PenetrationCommand()
        : base("penetration",
            "Find the smallest share p of assisted interactions that cuts the speed variance by a wanted amount.",
            "ftl penetration --reduction 20% --rho 0.3") =>
        AddOptions(reduction, rho, a, json);

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        List<string> problems = [];
        double wanted = Read(
            reduction, value => value is >= 0 and <= 1, "Use a share from 0 to 1, such as 0.2 or 20%.");
        double density = Read(
            rho, value => value is > 0 and < 1, "Use a density above 0 and below 1: in a jam, speeds do not vary.");
        double timeHeadway = Read(
            a, value => value is >= 1e-12 and <= 1e12, "Use a time headway from 1e-12 to 1e12, such as 10.");
        if (problems.Count > 0)
        {
            throw new BadInputException(problems);
        }

        double? needed = Equilibrium.PenetrationFor(wanted, density, timeHeadway);
        double most = Equilibrium.VarianceReduction(density, 1, timeHeadway);
        var answer = new PenetrationAnswer(wanted, density, timeHeadway, needed, most);
        if (parsed.GetValue(json))
        {
            Terminal.Json(answer.WriteTo);
        }
        else
        {
            answer.Print();
        }

        return Task.FromResult(ExitCode.Done);

        double Read(Option<string> option, Func<double, bool> isAllowed, string advice)
        {
            string text = parsed.GetRequiredValue(option).Trim();
            double value = ParseNumber(text, allowPercent: option == reduction);
            if (!isAllowed(value))
            {
                string fault = double.IsNaN(value) ? "not a number" : "out of range";
                problems.Add($"{option.Name}: '{text}' is {fault}. {advice}");
            }

            return value;
        }
    }

    /// <summary>The number, or NaN if the text is none.</summary>
    private static double ParseNumber(string text, bool allowPercent)
    {
        bool isPercent = allowPercent && text.EndsWith('%');
        string digits = isPercent ? text[..^1] : text;
        if (!double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            return double.NaN;
        }

        // Adding 0 turns −0 into 0.
        return (isPercent ? number / 100 : number) + 0.0;
    }

    /// <summary>The question, the p that it needs if any will do, and the cut that p = 1 gives.</summary>
    private sealed record PenetrationAnswer(double Wanted, double Density, double A, double? Needed, double Most)
    {
        public void Print()
        {
            string conditions = $"at rho = {Density} and a = {A}";
            Terminal.Line(Needed is { } p
                ? $"p = {p:G6} cuts the speed variance by {100 * Wanted:G6}% {conditions}."
                : $"A cut of {100 * Wanted:G6}% in speed variance is out of reach {conditions}.");
            Terminal.Line($"The most that can be had is {100 * Most:G4}%, at p = 1. "
                + "These figures are for the paper's equilibrium.");
        }

        public void WriteTo(Utf8JsonWriter writer)
        {
            writer.WriteStartObject();
            if (Needed is { } p)
            {
                writer.WriteNumber("p", p);
            }
            else
            {
                writer.WriteNull("p");
            }

            writer.WriteNumber("max_reduction", Most);
            writer.WriteNumber("reduction", Wanted);
            writer.WriteNumber("rho", Density);
            writer.WriteNumber("a", A);
            writer.WriteEndObject();
        }
    }
}
