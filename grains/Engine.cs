using System.Text.Json;
using System.Text.Json.Serialization;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;

namespace FtlOrleans.Grains;

/// <summary>
/// What a silo and a client register to run these grains. The host adds a <see cref="Store"/> and the membership.
/// </summary>
public static class Engine
{
    /// <summary>Five polls. A call to a dead silo is given up after this, if its death is not known sooner.</summary>
    public static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(10);

    public const int LargestMessage = 256 << 20;

    /// <summary>How long one grain may keep a thread before others get it.</summary>
    private static readonly TimeSpan SchedulingQuantum = TimeSpan.FromMilliseconds(10);

    private static readonly TimeSpan LongestIdleActivation = TimeSpan.FromMinutes(12);

    public static ISiloBuilder AddEngine(this ISiloBuilder silo, EngineOptions options)
    {
        // Threads beyond the workers keep probes and messages moving while every worker computes.
        ThreadPool.GetMinThreads(out int threads, out int completionPorts);
        ThreadPool.SetMinThreads(Math.Max(threads, options.Workers + 1), completionPorts);
        silo.Services
            .AddMessageTypes()
            .AddGrainDirectories()
            .AddSingleton(options)
            .AddSingleton<Scheduler>()
            .AddSingleton<Counters>()
            .AddSingleton<ClusterCapacity>()
            .AddSingleton<Attempts>()
            .AddSingleton<Courier>()
            .AddSingleton<Archive>()
            .AddSingleton<OrphanedCheckpoints>()
            .AddSingleton(NewSweepService)
            .AddPlacementDirector<Pinned, Pinned.Director>();
        return silo
            .Configure<SiloMessagingOptions>(messaging =>
            {
                messaging.ResponseTimeout = ResponseTimeout;
                messaging.MaxMessageBodySize = LargestMessage;
            })
            .Configure<SchedulingOptions>(scheduling => scheduling.ActivationSchedulingQuantum = SchedulingQuantum)
            .Configure<GrainCollectionOptions>(collection => collection.CollectionAge = LongestIdleActivation);
    }

    /// <summary>
    /// Lets types that know nothing of Orleans travel in messages: as JSON between silos, and as they are within one.
    /// </summary>
    public static IServiceCollection AddMessageTypes(this IServiceCollection services) => services
        .AddSingleton<IGeneralizedCopier, SharedAsIs>()
        .AddSingleton<ITypeConverter, ReleasedTypeNames>()
        .AddSerializer(serializer => serializer.AddJsonSerializer(
            isSerializable: TravelsAsJson,
            isCopyable: _ => false,
            options => options.Configure(json => json.SerializerOptions = NewJsonOptions())))
        .Configure<ExceptionSerializationOptions>(exceptions =>
            exceptions.SupportedNamespacePrefixes.Add(typeof(BadInputException).Namespace!));

    public static ICatalogGrain Catalog(this IGrainFactory grains) => grains.GetGrain<ICatalogGrain>(0);

    private static SweepService NewSweepService(IServiceProvider services) =>
        new(services.GetRequiredService<IGrainFactory>().Catalog(), services.GetRequiredService<Archive>());

    private static JsonSerializerOptions NewJsonOptions() =>
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private static bool TravelsAsJson(Type type) =>
        type == typeof(Scenario) || type == typeof(CellObservation) || type == typeof(SweepStatus);

    /// <summary>Copies nothing within a silo, since nobody changes these values.</summary>
    private sealed class SharedAsIs : IGeneralizedCopier
    {
        public bool IsSupportedType(Type type) => TravelsAsJson(type);

        public object? DeepCopy(object? input, CopyContext context) => input;
    }
}
