using System.Diagnostics;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Client;

/// <summary>
/// Lets a store know that this command waits for some sweeps, so that nobody else's Ctrl-C cancels them. After this
/// command's own Ctrl-C it gives them up, and says what has become of them.
/// </summary>
internal sealed class Attendance(IConnection connection)
{
    /// <summary>Leaves just the time to say that no answer came, before the process is ended.</summary>
    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(1.1);

    private readonly Stopwatch sinceHeard = new();
    private Task telling = Task.CompletedTask;

    /// <summary>What the store knows this command by.</summary>
    public string Waiter { get; } = Ids.Fresh();

    /// <summary>Says that this command waits, if that is due. It never fails: any trouble shows in the wait.</summary>
    public Task KeepWaitingAsync(IEnumerable<string> ids)
    {
        bool isDue = !sinceHeard.IsRunning || sinceHeard.Elapsed > Wire.KeepWaitingEvery;
        if (isDue && telling.IsCompleted)
        {
            sinceHeard.Restart();
            telling = TellAsync([.. ids]);
        }

        return telling;
    }

    /// <param name="ids">The sweeps that it has waited for.</param>
    /// <param name="mayCancel">Whether to cancel those that nobody else has started or waits for.</param>
    /// <param name="note">Receives what has become of them.</param>
    public async Task LeaveAsync(IReadOnlyList<string> ids, bool mayCancel, Action<string> note)
    {
        var leaving = StopWaitingAsync(ids, mayCancel);
        await leaving.OrPollEnds(AnswerLimit);
        if (!leaving.IsCompletedSuccessfully)
        {
            note(LeavingText.Unanswered(ids));
        }

        // A late answer is still worth the time that the process has left.
        await ((Task)leaving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (leaving.IsCompletedSuccessfully)
        {
            bool othersCompute = connection is not EmbeddedConnection { HasOtherOwner: false };
            LeavingText.Of(ids, leaving.Result, othersCompute).ForEach(note);
        }
    }

    private async Task TellAsync(string[] ids)
    {
        async Task TellOfAsync(string id) => await connection.KeepWaiting(id, Waiter);

        Task all = Task.WhenAll(ids.Select(TellOfAsync));
        await all.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task<SweepFate[]> StopWaitingAsync(IReadOnlyList<string> ids, bool mayCancel)
    {
        // Were this to arrive later, it would bring the command back.
        await telling;
        return await Task.WhenAll(ids.Select(id => connection.StopWaiting(id, Waiter, mayCancel)));
    }
}
