using YamlDotNet.RepresentationModel;
using k8s;
using k8s.Models;

namespace FtlOrleans.Tests;

/// <summary>Folders of k8s/, rendered by <c>kubectl kustomize</c> and parsed strictly.</summary>
internal sealed record Manifests(List<object> Objects)
{
    public V1Deployment Silos => One<V1Deployment>();

    public V1Container Silo => Silos.Spec.Template.Spec.Containers.Single();

    public V1Container Redis => One<V1StatefulSet>().Spec.Template.Spec.Containers.Single();

    public V1Container Client => One<V1Job>().Spec.Template.Spec.Containers.Single();

    public V1PodTemplateSpec[] Pods =>
        [Silos.Spec.Template, One<V1StatefulSet>().Spec.Template, One<V1Job>().Spec.Template];

    /// <summary>The cluster in a folder, with the Job.</summary>
    public static async Task<Manifests> RenderAsync(string folder) =>
        new([.. Parse(await TextAsync(folder)), .. Parse(await TextAsync("job"))]);

    public static async Task<string> TextAsync(string folder)
    {
        using var scratch = new Scratch();
        return (await scratch.StartProgram(Tools.Require("kubectl"), "kustomize",
            Path.Combine(Scratch.Repository, "k8s", folder)).Ended()).Succeeded().Output;
    }

    public static List<object> Parse(string yaml) => KubernetesYaml.LoadAllFromString(yaml, null, strict: true);

    public static YamlNode Compose()
    {
        var compose = new YamlStream();
        compose.Load(new StringReader(File.ReadAllText(Path.Combine(Scratch.Repository, "compose.yaml"))));
        return compose.Documents[0].RootNode;
    }

    /// <summary>The words after an instruction of the Dockerfile.</summary>
    public static string[] Dockerfile(string instruction) => File
        .ReadLines(Path.Combine(Scratch.Repository, "Dockerfile"))
        .Single(line => line.StartsWith(instruction + " ", StringComparison.Ordinal))[instruction.Length..]
        .Split([' ', '[', ']', '"', ','], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A container's variables and arguments as the kubelet would resolve them.</summary>
    public static (Dictionary<string, string> Variables, string[] Arguments) Resolve(
        V1Container container, string pod, Func<string, string> secret)
    {
        string ValueOf(V1EnvVar variable) => variable.Value ?? variable.ValueFrom switch
        {
            { FieldRef.FieldPath: "metadata.name" } => pod,
            { FieldRef.FieldPath: "metadata.namespace" } => "default",
            { FieldRef.FieldPath: "status.podIP" } => "127.0.0.1",
            { ResourceFieldRef.Resource: "limits.cpu" } =>
                $"{Math.Ceiling(container.Resources.Limits["cpu"].ToDecimal())}",
            { SecretKeyRef: { Name: "ftl" } reference } => secret(reference.Key),
            _ => throw new NotSupportedException(variable.Name),
        };
        var variables = container.Env.ToDictionary(variable => variable.Name, ValueOf);
        string Expand(string argument) => argument is ['$', '(', .. var name, ')'] ? variables[name] : argument;
        return (variables, [.. container.Args.Select(Expand)]);
    }

    public T One<T>() => Objects.OfType<T>().Single();
}
