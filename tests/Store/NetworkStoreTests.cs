using FtlOrleans.Contracts;
using FtlOrleans.Silo;

namespace FtlOrleans.Tests;

/// <summary>A store that two hosts can reach, and locks that reach less far than they should.</summary>
public sealed class NetworkStoreTests : IDisposable
{
    private const int NoProcess = int.MaxValue;

    private static readonly StoreUser Node = new("node1", NoProcess, "boot1", "0.53", IsOnNetwork: true, "a");
    private static readonly StoreUser Laptop = Node with { Host = "laptop", IsOnNetwork = false };

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("/tmp/.ftl", "ext4", false)]
    [InlineData("/home/ann/.ftl", "nfs4", true)]
    [InlineData("/homework/.ftl", "ext4", false)]
    [InlineData("/home/ann/local", "xfs", false)]
    [InlineData("/my share/.ftl", "newfs", true)]
    public void A_folder_is_on_the_innermost_mount_around_it(string path, string type, bool isNetwork)
    {
        string[] table =
        [
            "25 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw",
            "30 25 0:40 / /home rw shared:2 - autofs systemd-1 rw",
            "31 30 0:53 / /home rw shared:3 master:1 - nfs4 server:/home rw,local_lock=all",
            "32 31 8:2 / /home/ann/local rw - xfs /dev/sda2 rw",
            @"33 25 0:54 / /my\040share rw - newfs server rw",
        ];

        var mount = Mount.Find(path, table);

        Assert.Equal((type, isNetwork), (mount.Type, mount.IsNetwork));
    }

    [Theory]
    [InlineData("the same host")]
    [InlineData("another container")]
    [InlineData("an earlier mount")]
    [InlineData("an earlier boot")]
    [InlineData("a disk that was carried over")]
    public void A_crashed_owner_keeps_nobody_out_on(string place)
    {
        var (self, crashed) = place switch
        {
            "the same host" => (Node, Node),
            "another container" => (Node, Node with { Host = "3fa9c0de" }),
            "an earlier mount" => (Node, Node with { Device = "0.52" }),
            "an earlier boot" => (Node, Node with { Boot = "boot0" }),
            _ => (Laptop, Laptop with { Host = "desktop", Boot = "boot2" }),
        };
        File.SetLastWriteTimeUtc(Leave(crashed with { Id = "b" }), DateTime.UnixEpoch);

        HostClaim.Take(scratch.Folder, self).Dispose();

        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public async Task Another_host_is_refused_by_name_however_old_its_claim()
    {
        var other = Node with { Host = "node+2", Boot = "boot2", Id = "b" };
        (StoreUser Self, StoreUser Other, DateTime Since)[] cases =
        [
            (Node, other, DateTime.UnixEpoch),
            (Node, other with { IsOnNetwork = false }, DateTime.UnixEpoch),
            (Laptop, other, DateTime.UnixEpoch),
            (Node, other with { Host = Node.Host }, DateTime.UtcNow),
            (Node, Node with { Device = "0.52", ProcessId = Environment.ProcessId }, DateTime.UnixEpoch),
        ];

        // Each waits a few seconds for the other to leave, so they wait together.
        await Task.WhenAll(cases.Select((pair, index) => OnOwnThread(() =>
        {
            string folder = Directory.CreateDirectory(scratch[$"{index}"]).FullName;
            string file = Leave(pair.Other, folder);
            File.SetLastWriteTimeUtc(file, pair.Since);

            var refusal = Assert.Throws<InfrastructureException>(() => HostClaim.Take(folder, pair.Self));

            Assert.Contains($"{pair.Other.Host}, by process {pair.Other.ProcessId}", refusal.Message);
            Assert.EndsWith($"remove {file}", refusal.Message);
            Assert.Equal([file], Directory.GetFiles(folder));
        })));
    }

    [Fact]
    public async Task Hosts_that_come_together_never_have_the_store_at_once()
    {
        int inside = 0;
        await Task.WhenAll(Enumerable.Range(0, 2).Select(host => OnOwnThread(() =>
        {
            for (int visit = 0; visit < 100; visit++)
            {
                var self = Node with { Host = $"node{host}", Boot = $"boot{host}", Id = $"{visit}" };
                using var claim = HostClaim.Take(scratch.Folder, self);
                Assert.Equal(1, Interlocked.Increment(ref inside));
                Thread.Sleep(1);
                Interlocked.Decrement(ref inside);
            }
        })));
    }

    /// <summary>Two FUSE mounts of one folder are as two hosts: they share neither locks nor memory.</summary>
    [Fact]
    public async Task With_locks_turned_off_there_is_one_owner_and_a_second_mount_waits_for_its_end()
    {
        Directory.CreateDirectory(scratch["server"]);
        await using var here = await FuseMount.StartAsync(scratch, "server", "here");
        await using var there = await FuseMount.StartAsync(scratch, "server", "there");
        scratch.Environment["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = "1";
        var owner = scratch.Start("run", scratch.Write("spec.yaml", Roads.Endless), "--data", "here", "--workers", "1");
        await Wait.Until(() => owner.Error.Contains("of 4 runs"), () => owner.Error);
        owner.Signal("STOP");

        var secondOwner = scratch.Ftl("silo", "--data", "here");
        using (var reader = new EmbeddedStore(scratch["there"]))
        {
            var refusal = await Assert.ThrowsAsync<InfrastructureException>(new Grains.Archive(reader.Records).List);
            Assert.Contains("the store is in use from another mount", refusal.Message);
        }

        Assert.Contains("another ftl is computing on this store", (await secondOwner).Error);
        Assert.Contains("warning: here is on a network file system (fuse", owner.Error);
        owner.Signal("CONT");
        owner.Signal("TERM");
        await owner.Ended();
        Assert.Empty(Directory.GetFiles(scratch["server"], StoreUser.FilePattern));
        Assert.Equal("endless", (await Copies.StatusAsync("endless", scratch["there"])).Name);
    }

    public void Dispose() => scratch.Dispose();

    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, Wait.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private string Leave(StoreUser user, string folder = null)
    {
        string path = Path.Combine(folder ?? scratch.Folder, user.FileName);
        File.WriteAllText(path, "");
        return path;
    }

    private sealed class FuseMount(Scratch scratch, string place) : IAsyncDisposable
    {
        public static async Task<FuseMount> StartAsync(Scratch scratch, string folder, string place)
        {
            Directory.CreateDirectory(scratch[place]);
            string bindfs = Tools.Require("bindfs");
            var mounted = await scratch.StartProgram(bindfs, "--no-allow-other", folder, place).Ended();
            Assert.SkipWhen(mounted.Code != 0, $"It must be allowed to mount with FUSE: {mounted.Error}");
            return new(scratch, place);
        }

        public async ValueTask DisposeAsync() => await scratch.StartProgram("fusermount", "-uz", place).Ended();
    }
}
