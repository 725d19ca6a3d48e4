using System.Text.Json;
using FtlOrleans.Contracts;

namespace FtlOrleans.Grains;

/// <summary>What is shown of a sweep whose own records cannot be read, and how it is cured.</summary>
public static class SweepDamage
{
    /// <summary>What is said of a damaged list of sweeps, which the next submission or deletion writes anew.</summary>
    public const string OfCatalog = "The stored record catalog/sweeps is damaged, so the sweeps were listed from their "
        + "own records. None is lost, and the next 'ftl run' or 'ftl delete' mends it.";

    /// <exception cref="InfrastructureException">The sweep is damaged.</exception>
    public static void ThrowIfDamaged(this SweepStatus status)
    {
        if (status.Damage is { } damage)
        {
            throw Error(damage);
        }
    }

    /// <summary>Its cause tells it from an outage, which would be worth waiting for.</summary>
    internal static InfrastructureException Error(string damage) => new(damage, new InvalidDataException());

    internal static string OfSpec(string id) =>
        $"The stored record spec/{id} is damaged. {Cure(id)} Until then, deleting another sweep may free no runs.";

    /// <summary>Stands in for the status of a sweep whose progress cannot be read.</summary>
    internal static SweepStatus StatusFromSpec(string id, SpecRecord? spec) => new()
    {
        Id = id,
        Name = spec is null ? "" : JsonElement.Parse(spec.Json).GetProperty("name").ToString(),
        State = SweepState.Failed,
        Submitted = DateTimeOffset.UnixEpoch,
        NumericsVersion = spec?.NumericsVersion ?? 0,
        Damage = spec is null ? OfSpec(id) : $"The stored record sweep/{id} is damaged. {Cure(id)}",
    };

    private static string Cure(string id) =>
        $"Run the sweep's spec again, which reuses its runs, or remove it with 'ftl delete {id}'.";
}
