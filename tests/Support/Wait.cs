using System.Diagnostics;

namespace FtlOrleans.Tests;

/// <summary>Waits on conditions. The deadline only keeps a broken test from hanging; it measures nothing.</summary>
internal static class Wait
{
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(4);

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Task Until(Func<bool> condition, Func<string> what) =>
        Until(() => Task.FromResult(condition()), what);

    public static async Task Until(Func<Task<bool>> condition, Func<string> what)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(20, Token))
        {
            if (clock.Elapsed > Deadline)
            {
                Assert.Fail($"Gave up waiting for {what()}");
            }
        }
    }

    public static async Task For(Task task, Func<string> what)
    {
        if (await Task.WhenAny(task, Task.Delay(Deadline, Token)) != task)
        {
            Assert.Fail($"Gave up waiting for {what()}");
        }

        await task;
    }
}
