using System.Text.RegularExpressions;
using FtlOrleans.Contracts;
using FtlOrleans.Input;
using FtlOrleans.Silo;

namespace FtlOrleans.Tests;

/// <summary>What other systems and shells need, as far as it can be shown on any of them.</summary>
public sealed partial class LaptopTests : IDisposable
{
    private const string Small = "solver: homogeneous\nrho: 0.3\nparticles: 64\ntimes: 1\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_tilde_means_the_home_folder_in_flags_variables_and_arguments()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "No variable moves the home folder of Windows.");
        Directory.CreateDirectory(scratch["home"]);
        scratch.Write("home/spec.yaml", Small);
        scratch.Write("home/cases.csv", "p\n0.25\n");
        scratch.Environment["HOME"] = scratch["home"];
        scratch.Environment["FTL_DATA"] = "~/store";

        await scratch.Succeed("run", "~/spec.yaml", "--set", "cases=~/cases.csv", "--out=~/res");
        await scratch.Succeed("init", "~/new.yaml");

        Assert.Equal([scratch["home"]], Directory.GetFileSystemEntries(scratch.Folder));
        Assert.All(
            (string[])["res/summary.csv", "store/store.db", "new.yaml"],
            file => Assert.True(File.Exists(scratch[$"home/{file}"]), file));
    }

    [Fact]
    public void Only_a_tilde_that_stands_for_this_users_home_is_replaced()
    {
        string home = HomeFolder.Expand("~");

        Assert.True(Path.IsPathRooted(home));
        Assert.All(
            (string[])["~/a", "~\\a", $"~{Environment.UserName}/a"],
            path => Assert.Equal(Path.Combine(home, "a"), HomeFolder.Expand(path)));
        Assert.All((string[])["~old.yaml", "./~/a", "a/~", ""], path => Assert.Equal(path, HomeFolder.Expand(path)));
        var refusal = Assert.Throws<BadInputException>(() => HomeFolder.Expand("~somebody-else/a"));
        Assert.Contains("Give the whole path", refusal.Message);
    }

    [Fact]
    public async Task Redirected_output_is_UTF_8_whatever_the_locale()
    {
        scratch.Environment["LC_ALL"] = "en_US.ISO-8859-1";

        var outcome = await scratch.Succeed("run", scratch.Write("spec.yaml", Small + "name: μ ε"));

        Assert.Contains(" ± ", outcome.Output);
        Assert.Contains("(μ ε)", outcome.Error);
    }

    [Fact]
    public async Task A_detached_sweep_holds_none_of_its_callers_pipes()
    {
        scratch.Write("spec.yaml", Small.Replace("64", "20000") + "epsilon: 1e-9\nreplicates: 1\n");
        const string Piped = "dotnet \"$0\" run spec.yaml --detach --workers 1 2>&1 7>&1 | cat";
        var shell = scratch.StartProgram("sh", "-c", Piped, Scratch.FtlAssembly);
        try
        {
            (await shell.Ended()).Succeeded();
            Assert.Equal(SweepState.Running, new StoreFile(scratch[".ftl"]).Sweeps.Single().State);
        }
        finally
        {
            await scratch.Ftl("cancel", "spec");
            using var store = new EmbeddedStore(scratch[".ftl"]);
            await Wait.Until(() => !store.HasOwner, () => "the background process to end");
        }
    }

    [Fact]
    public void No_shell_block_of_the_manual_has_a_comment_which_zsh_would_take_for_arguments()
    {
        string[] pages =
        [
            .. Directory.GetFiles(Scratch.Repository, "*.md"),
            .. Directory.GetFiles(Path.Combine(Scratch.Repository, "docs"), "*.md"),
        ];
        var blocks = pages.SelectMany(page => ShellBlock().Matches(File.ReadAllText(page))).ToList();

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.DoesNotMatch(@"\s#", block.Value));
    }

    [Fact]
    public void Every_connection_to_the_store_syncs_through_the_drives_cache()
    {
        var database = new DatabaseFile(scratch.Folder);
        database.CreateIfMissing();
        using var writing = database.OpenToWrite();
        using var reading = database.OpenToRead();

        Assert.All([writing, reading], connection =>
        {
            using var command = connection.CreateCommand();
            command.CommandText = "PRAGMA fullfsync";
            Assert.Equal(1L, command.ExecuteScalar());
        });
    }

    [GeneratedRegex(@"```(sh|bash|zsh|shell|console)\n.*?```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();
}
