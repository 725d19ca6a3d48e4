using System.CommandLine;
using System.Globalization;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics;

namespace FtlOrleans.Client;

internal sealed class PenetrationCommand : FtlCommand
{
    private readonly Option<string> reduction = new("--reduction")
    {
        Description = "The wanted cut in speed variance, as 0.2 or 20%.",
        HelpName = "R",
        Required = true,
    };

    private readonly Option<string> rho = new("--rho") { Description = "The density, between 0 and 1.", HelpName = "RHO", Required = true };
    private readonly Option<string> a =
        new("--a") { Description = "The least time headway.", HelpName = "A", DefaultValueFactory = _ => "10" };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON." };

    public PenetrationCommand()
        : base("penetration", "Find the smallest share p of driver-assist vehicles that cuts the speed variance by a wanted amount.",
            "ftl penetration --reduction 20% --rho 0.3")
    {
        Add(reduction);
        Add(rho);
        Add(a);
        Add(json);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        List<string> problems = [];
        double Read(Option<string> option, Func<double, bool> allowed, string advice)
        {
            string text = parsed.GetRequiredValue(option).Trim();
            bool percent = option == reduction && text.EndsWith('%');
            double value = double.TryParse(percent ? text[..^1] : text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? (number / (percent ? 100 : 1)) + 0.0
                : double.NaN;
            if (!allowed(value))
            {
                problems.Add($"{option.Name}: '{text}' is {(double.IsNaN(value) ? "not a number" : "out of range")}. {advice}");
            }

            return value;
        }

        double wanted = Read(reduction, value => value is >= 0 and <= 1, "Use a share from 0 to 1, such as 0.2 or 20%.");
        double density = Read(rho, value => value is > 0 and < 1, "Use a density above 0 and below 1: in a jam, speeds do not vary.");
        double least = Read(a, value => value is >= 1e-12 and <= 1e12, "Use a time headway from 1e-12 to 1e12, such as 10.");
        if (problems.Count > 0)
        {
            throw new BadInputException(problems);
        }

        Print(parsed.GetValue(json), wanted, density, least);
        return Task.FromResult(ExitCode.Done);
    }

    private static void Print(bool asJson, double wanted, double density, double a)
    {
        double? needed = Equilibrium.PenetrationFor(wanted, density, a);
        double most = Equilibrium.VarianceReduction(density, 1, a);
        if (!asJson)
        {
            Terminal.Line(needed is { } p
                ? $"p = {p:G6} cuts the speed variance by {100 * wanted:G6}% at rho = {density} and a = {a}."
                : $"A cut of {100 * wanted:G6}% in speed variance is out of reach at rho = {density} and a = {a}.");
            Terminal.Line($"The most that can be had is {100 * most:G4}%, at p = 1. These figures are for the paper's equilibrium.");
            return;
        }

        Terminal.Json(writer =>
        {
            writer.WriteStartObject();
            if (needed is { } p)
            {
                writer.WriteNumber("p", p);
            }
            else
            {
                writer.WriteNull("p");
            }

            writer.WriteNumber("max_reduction", most);
            writer.WriteNumber("reduction", wanted);
            writer.WriteNumber("rho", density);
            writer.WriteNumber("a", a);
            writer.WriteEndObject();
        });
    }
}
