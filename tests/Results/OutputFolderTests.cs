using FtlOrleans.Analysis;
using FtlOrleans.Contracts;
using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

public sealed class OutputFolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Results_replace_earlier_ones_and_leave_other_files_alone()
    {
        string[] others = [scratch.Write("notes.txt", "mine"), scratch.Write(".ftl-notes.partial", "mine")];
        scratch.Write("summary.csv", "old");

        await Write(PlainLoop.Data(Sweeps.Uniform), Sweeps.Token);

        Assert.Equal(ResultFiles.Names(TableFormat.Csv).Concat(others).Order(), Files());
        Assert.StartsWith("point,solver,p,mu,epsilon,", File.ReadAllText(scratch["summary.csv"]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_export_that_is_interrupted_or_fails_leaves_the_folder_as_it_was(bool interrupted)
    {
        using var stop = new CancellationTokenSource();
        scratch.Write("summary.csv", "old");
        int reads = 0;
        const string ManyReads = "{solver: homogeneous, rho: 0.5, particles: 2, times: 0, replicates: 9000}";
        var data = PlainLoop.Data(ManyReads).Through((_, runs) =>
        {
            reads++;
            if (reads == 4 && interrupted)
            {
                stop.Cancel();
            }
            else if (reads == 4)
            {
                throw new InfrastructureException("The store is damaged.");
            }

            return runs;
        });

        var problem = await Record.ExceptionAsync(() => Write(data, stop.Token));

        var expected = interrupted ? typeof(OperationCanceledException) : typeof(InfrastructureException);
        Assert.IsAssignableFrom(expected, problem);
        Assert.Equal(["summary.csv"], Files());
        Assert.Equal("old", File.ReadAllText(scratch["summary.csv"]));
    }

    [Fact]
    public async Task Files_of_an_earlier_export_that_are_not_replaced_are_kept_and_named()
    {
        var data = PlainLoop.Data(Sweeps.Uniform);
        Assert.DoesNotContain((await Write(data, Sweeps.Token)).Warnings, IsOfEarlierFiles);
        Assert.DoesNotContain((await Write(data, Sweeps.Token)).Warnings, IsOfEarlierFiles);
        scratch.Write("notes.txt", "mine");
        scratch.Write("optional.csv", "of another sweep");
        scratch.Write(Manifest.Name, """{"numerics_version": 1, "files": ["optional.csv", "gone.csv"]}""");
        string[] before = [.. Files()];

        var summary =
            await ResultFiles.WriteAsync(data, OutputFolder.Open(scratch.Folder), TableFormat.Parquet, Sweeps.Token);

        Assert.Contains(
            "still holds summary.csv, runs.csv, profiles.csv, distributions.csv, optional.csv from an earlier export",
            summary.Warnings.Single(IsOfEarlierFiles));
        Assert.Subset(Files().ToHashSet(), before.ToHashSet());

        static bool IsOfEarlierFiles(string warning) => warning.Contains("still holds");
    }

    [Theory]
    [InlineData("runs.csv")]
    [InlineData("manifest.json")]
    public async Task A_file_that_another_program_has_open_leaves_the_folder_as_it_was(string name)
    {
        string[] old = [.. ResultFiles.Names(TableFormat.Csv).Select(file => scratch.Write(file, "old")).Order()];

        // As a spreadsheet does: others may read it, but not replace it.
        using (File.Open(scratch[name], FileMode.Open, FileAccess.Read, FileShare.Read))
        {
            var problem = await Assert.ThrowsAsync<InfrastructureException>(
                () => Write(PlainLoop.Data(Sweeps.Uniform), Sweeps.Token));
            Assert.Contains($"{name} is open in another program", problem.Message);
        }

        Assert.Equal(old, Files());
        Assert.All(old, file => Assert.Equal("old", File.ReadAllText(scratch[file])));
    }

    [Fact]
    public async Task A_file_that_cannot_take_its_name_brings_the_old_ones_back()
    {
        string[] old = [scratch.Write("manifest.json", "old"), scratch.Write("summary.csv", "old")];
        var folder = OutputFolder.Open(scratch.Folder);
        Directory.CreateDirectory(scratch["distributions.csv"]);

        var problem = await Assert.ThrowsAsync<InfrastructureException>(
            () => ResultFiles.WriteAsync(PlainLoop.Data(Sweeps.Uniform), folder, TableFormat.Csv, Sweeps.Token));

        Assert.Contains("distributions.csv could not be written", problem.Message);
        Assert.Equal(old, Files());
        Assert.All(old, file => Assert.Equal("old", File.ReadAllText(scratch[file])));
    }

    [Fact]
    public void Opening_a_folder_removes_abandoned_temporaries_but_not_those_being_written()
    {
        var folder = OutputFolder.Open(scratch.Folder);
        using var files = folder.Stage();
        files.Write("a.txt", "whole");
        File.WriteAllText(folder.NewTemporary(), "left by a killed process");

        OutputFolder.Open(scratch.Folder);
        files.Commit(Sweeps.Token);

        Assert.Equal(["a.txt"], Files());
        Assert.Equal("whole", File.ReadAllText(scratch["a.txt"]));
    }

    [Theory]
    [InlineData("file", "it is a file")]
    [InlineData("file/below", "cannot be written here")]
    [InlineData("out", "runs.csv in it is a folder")]
    [InlineData("other", "figures in it is a file")]
    public void A_place_that_cannot_take_results_is_refused_by_name(string name, string cause)
    {
        scratch.Write("file", "mine");
        Directory.CreateDirectory(scratch["out/runs.csv"]);
        Directory.CreateDirectory(scratch["other"]);
        scratch.Write("other/figures", "mine");

        var problem = Assert.Throws<BadInputException>(() => OutputFolder.Open(scratch[name]));

        Assert.StartsWith(scratch[name], problem.Message);
        Assert.Contains(cause, problem.Message);
    }

    [Fact]
    public async Task A_folder_that_goes_away_during_the_sweep_is_a_failure_of_the_infrastructure()
    {
        var folder = OutputFolder.Open(scratch["out"]);
        Directory.Delete(scratch["out"]);
        scratch.Write("out", "now a file");

        var problem = await Assert.ThrowsAsync<InfrastructureException>(
            () => ResultFiles.WriteAsync(PlainLoop.Data(Sweeps.Uniform), folder, TableFormat.Csv, Sweeps.Token));

        Assert.Contains("summary.csv could not be written", problem.Message);
    }

    private Task<ResultSummary> Write(SweepData data, CancellationToken cancellation) =>
        ResultFiles.WriteAsync(data, OutputFolder.Open(scratch.Folder), TableFormat.Csv, cancellation);

    private IEnumerable<string> Files() => Directory.GetFiles(scratch.Folder).Select(Path.GetFileName).Order();
}
