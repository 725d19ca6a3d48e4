using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class MethodsTests
{
    [Theory]
    [InlineData(Roads.FirstTest + "p: [0, 0.5]\ncells: 64\nmesh_check: true\nreplicates: 8",
        "p = 0 and 0.5; mu = 1|a = 1/√ε, ν = 1/ε, σ² = ε and κ = ε|[−4, 4] was a ring|density 0.2 on [−2, 0] with "
        + "headways uniform on [0, 10]|own cell|100,000 simulated vehicles and 64 cells|common random numbers|"
        + "over 8 independent replicates|is added to its intervals", "rule")]
    [InlineData("rho: 0.3\nscheme: look-ahead\nknudsen: 0\nreplicates: 1\nroad: {from: 0, to: 9, boundary: open}",
        "was open|uniform density|next cell|at κ = 0|sampling error is unknown|mesh was not estimated",
        "κ = ε|Effects")]
    [InlineData("solver: equilibrium\na: 7\nrho: {from: 0.1, to: 0.9, count: 9}",
        "a = 7; rho at 9 values from 0.1 to 0.9|inverse-gamma", "replicate|mesh|road|scaling|vehicles and")]
    [InlineData("solver: homogeneous\nrho: 0.3\nrule: {state: speed, next: v}\nreplicates: {relative_error: 0.01}",
        "rule of our own|speeds uniform on [0, 1]|4 to 256 independent|speed variance was at most 1%",
        "Here p|mesh|mu =")]
    [InlineData("solver: homogeneous\nrho: {uniform: [0.2, 0.4]}\nsamples: 16\nassist: per-vehicle",
        "always assisted|rho, uniform from 0.2 to 0.4|16 samples|noise as a further input", "rho =")]
    [InlineData(Roads.FirstTest + "cells: [8, 200]\nmesh_check: true",
        "only the points with at least 16 cells on coarser meshes", "each point")]
    public void The_paragraph_says_what_the_spec_does_and_no_more(string text, string said, string unsaid)
    {
        string paragraph = ParagraphOf(text);

        Assert.All(said.Split('|'), part => Assert.Contains(part, paragraph));
        Assert.All(unsaid.Split('|'), part => Assert.DoesNotContain(part, paragraph));
        Assert.EndsWith($"FtlOrleans {Manifest.Version} (numerics version 7) [2].", paragraph);
    }

    [Fact]
    public void Each_solver_has_a_description_of_its_own()
    {
        static string SentenceOf(Solver solver) => solver.Describe(new() { Solver = solver });

        Assert.Distinct(Solvers.All.Select(SentenceOf));
        Assert.All(Solvers.All, solver =>
            Assert.Contains(SentenceOf(solver), ParagraphOf($"solver: {solver}\nrho: 0.3")));
    }

    private static string ParagraphOf(string text)
    {
        var spec = Spec.Parse(text);
        var methods = new Methods(spec);
        spec.AllPoints().ToList().ForEach(methods.Add);
        return methods.ToParagraph(numericsVersion: 7).Replace('\u00a0', ' ');
    }
}
