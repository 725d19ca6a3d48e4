using System.Text.RegularExpressions;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Input;
using FtlOrleans.Silo;

namespace FtlOrleans.Client;

/// <summary>The store at one end of <c>ftl copy</c>. No silo is started for it, and only a URL needs one.</summary>
internal abstract partial class CopyEnd : IAsyncDisposable
{
    /// <summary>What messages call it. It holds no secret.</summary>
    public abstract string Name { get; }

    /// <param name="flag"><c>--from</c> or <c>--to</c>.</param>
    /// <param name="typed">Its value.</param>
    public static CopyEnd Of(string flag, string typed)
    {
        try
        {
            if (HttpConnection.IsUrl(typed))
            {
                return new Url(new HttpConnection(typed, ReadVariable(flag, Wire.TokenVariable)), typed);
            }

            return IsRedis(typed)
                ? new Redis(new RedisStore(typed, name => ReadVariable(flag, name)))
                : new Folder(HomeFolder.Expand(typed));
        }
        catch (BadInputException refusal)
        {
            throw new BadInputException(refusal.Message.Replace("--cluster", flag).Replace("--data", flag));
        }
    }

    public abstract Task<IArchive> OpenSourceAsync();

    public abstract Task<ICopyTarget> OpenTargetAsync();

    public abstract ValueTask DisposeAsync();

    /// <summary>A name with no port could be a host or a folder, and is taken for a folder.</summary>
    internal static bool IsRedis(string typed) => RedisAddress().IsMatch(typed) && !Directory.Exists(typed);

    /// <summary>The ends may have different secrets: FTL_TO_TOKEN stands for FTL_TOKEN at one of them.</summary>
    private static string? ReadVariable(string flag, string name)
    {
        string ofThisEnd = name.Replace("FTL_", $"FTL_{flag.TrimStart('-').ToUpperInvariant()}_");
        return Variables.Read(Environment.GetEnvironmentVariable(ofThisEnd) is null ? name : ofThisEnd);
    }

    [GeneratedRegex("""
        ^( \w+://                                    # a URL
         | [^/\\,]+ :\d+ (,|$)                       # HOST:PORT
         | [^/\\,]+ ,.*=                             # a host with options
         | (localhost | \d+(\.\d+){3} | \[.+\]) $ )  # what can only be a host
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex RedisAddress();

    private sealed class Folder : CopyEnd
    {
        private readonly EmbeddedStore store;

        public Folder(string path)
        {
            store = new EmbeddedStore(path);

            // Both ends may be one file, whose header must be read before either end opens it.
            store.CheckHeader();
        }

        public override string Name => store.Folder;

        public override Task<IArchive> OpenSourceAsync() => store.Exists
            ? Task.FromResult<IArchive>(new Archive(store.Records))
            : throw new BadInputException(
                $"--from: {Name} holds no store. Name the folder with store.db, or give a Redis as HOST:PORT.");

        public override async Task<ICopyTarget> OpenTargetAsync()
        {
            await store.OpenToMergeAsync();
            return new StoreMerger(store.Records, mayHaveSilo: () => store.HasOwner);
        }

        public override ValueTask DisposeAsync()
        {
            store.Dispose();
            return ValueTask.CompletedTask;
        }
    }

    private sealed class Redis(RedisStore server) : CopyEnd
    {
        private readonly CancellationTokenSource closing = new();

        public override string Name => server.Name;

        public override async Task<IArchive> OpenSourceAsync() => new Archive(await OpenAsync(forWriting: false));

        public override async Task<ICopyTarget> OpenTargetAsync()
        {
            var store = await OpenAsync(forWriting: true);
            Terminal.Warn(await server.WarningsAsync());
            return new StoreMerger(store, mayHaveSilo: () => true);
        }

        public override async ValueTask DisposeAsync()
        {
            await closing.CancelAsync();
            closing.Dispose();
        }

        private Task<Store> OpenAsync(bool forWriting) =>
            server.OpenRecordsAsync(forWriting, new StandardErrorLog(nameof(FtlOrleans)), closing.Token);
    }

    private sealed class Url(HttpConnection connection, string url) : CopyEnd
    {
        public override string Name => url;

        public override Task<IArchive> OpenSourceAsync() => Task.FromResult<IArchive>(connection);

        public override Task<ICopyTarget> OpenTargetAsync() => Task.FromResult(connection.AsCopyTarget());

        public override ValueTask DisposeAsync() => connection.DisposeAsync();
    }
}
