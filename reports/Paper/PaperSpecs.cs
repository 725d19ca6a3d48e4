using FtlOrleans.Contracts;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>One of the specs behind the figures: its file's name and bytes, and the sweep that they give.</summary>
public sealed record PaperSpec(string File, byte[] Bytes, Spec Spec);

/// <summary>The specs of <c>examples/paper</c>, which are built into the tool, or a user's edited copies.</summary>
public static class PaperSpecs
{
    /// <summary>A figure holds all its points in memory, and draws each.</summary>
    internal const int MostPoints = 2000;

    private const string Prefix = "paper/";
    private const int MostBytes = 1 << 20;

    public static IEnumerable<string> Files => typeof(PaperSpecs).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .Select(name => name[Prefix.Length..])
        .Order(StringComparer.Ordinal);

    /// <summary>
    /// Every spec, from the folder where it has a file of that name. Quick ones have a tenth of the paper's particles.
    /// </summary>
    /// <exception cref="BadInputException">With the problems of all the files.</exception>
    public static List<PaperSpec> Load(string? folder, bool quick)
    {
        bool IsInFolder(string file) => folder is not null && File.Exists(Path.Combine(folder, file));

        if (folder is not null && !Files.Any(IsInFolder))
        {
            string fault = Directory.Exists(folder) ? "holds none of the paper's specs" : "is not a folder";
            throw new BadInputException($"--specs: '{folder}' {fault}. "
                + "Run ftl paper once, edit the files in its specs folder, and name that folder.");
        }

        List<PaperSpec> specs = [];
        List<string> problems = [];
        foreach (string file in Files)
        {
            try
            {
                specs.Add(Read(file, IsInFolder(file) ? folder : null, quick));
            }
            catch (BadInputException bad)
            {
                problems.AddRange(bad.Problems);
            }
        }

        return problems.Count == 0 ? specs : throw new BadInputException(problems);
    }

    /// <summary>
    /// Copies the specs into a folder, and returns the files there that differ from them. Those may be edits, so
    /// they stay.
    /// </summary>
    public static List<string> Copy(IEnumerable<PaperSpec> specs, OutputFolder folder)
    {
        List<string> kept = [];
        using var files = folder.Stage();
        foreach (var (file, bytes, _) in specs)
        {
            var existing = new FileInfo(folder.PathOf(file));
            if (!existing.Exists)
            {
                files.Create(file).Write(bytes);
            }
            else if (!Holds(existing, bytes))
            {
                kept.Add(file);
            }
        }

        files.Commit();
        return kept;
    }

    private static bool Holds(FileInfo file, byte[] bytes) =>
        file.Length == bytes.Length && File.ReadAllBytes(file.FullName).AsSpan().SequenceEqual(bytes);

    private static PaperSpec Read(string file, string? folder, bool quick)
    {
        string source = folder is null ? file : Path.Combine(folder, file);
        byte[] bytes = ReadBytes(source, builtIn: folder is null);
        Spec Parse(params string[] settings) => Spec.Read(new MemoryStream(bytes), source, folder, settings);

        var spec = Parse();
        if (spec.Points > MostPoints)
        {
            throw new BadInputException($"{source}: {spec.Points:N0} points are too many to draw. "
                + $"Use at most {MostPoints:N0}, or ftl run.");
        }

        bool simulates = Enumerable.Range(0, spec.Points).Any(index => spec.PointAt(index).Scenario.HasParticles);
        if (quick && simulates)
        {
            const string FewerParticles = "particles=10000";
            spec = file == "look-ahead.yaml" ? Parse(FewerParticles, "cells=[50, 100, 200]") : Parse(FewerParticles);
        }

        return new(file, bytes, spec);
    }

    private static byte[] ReadBytes(string source, bool builtIn)
    {
        try
        {
            using var stream = builtIn
                ? typeof(PaperSpecs).Assembly.GetManifestResourceStream(Prefix + source)!
                : File.OpenRead(source);
            var buffer = new byte[MostBytes + 1];
            int length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            return length <= MostBytes
                ? buffer[..length]
                : throw new BadInputException($"{source}: the file is too large. Use at most 1 MB.");
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{source}: the file cannot be read. {problem.Message}");
        }
    }
}
