using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// How a second terminal has the store's owner change something: one file holds the request, and another the answer.
/// Files need no port, and whoever may write the store may write them.
/// </summary>
internal sealed class RequestFolder(string folder)
{
    private const string RequestExtension = ".ask";
    private const string AnswerExtension = ".answer";
    private const string PartialExtension = ".partial";

    // The first line of an answer.
    private const string Done = "done";
    private const string Refused = "refused";
    private const string Failed = "failed";

    private static readonly TimeSpan LookForRequestsEvery = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LookForAnswerEvery = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(5);

    /// <summary>The owner's answer, or null once there is no owner or a new one has dropped the request.</summary>
    public async Task<string?> AskAsync(OwnerRequest request, Func<bool> hasOwner)
    {
        string name = Path.Combine(Directory.CreateDirectory(folder).FullName, Ids.Fresh());
        string requestPath = name + RequestExtension;
        string answerPath = name + AnswerExtension;
        try
        {
            WriteAtomically(requestPath, $"{request.Action}\n{request.Argument}");
            while (File.Exists(requestPath) && !File.Exists(answerPath) && hasOwner())
            {
                await Task.Delay(LookForAnswerEvery);
            }

            return File.Exists(answerPath) ? ReadAnswer(answerPath) : null;
        }
        finally
        {
            File.Delete(requestPath);
            File.Delete(answerPath);
        }
    }

    /// <summary>The owner's side: answers each request that appears, until it stops.</summary>
    public async Task ServeAsync(Func<OwnerRequest, Task<string>> carryOut, CancellationToken stopping)
    {
        await IgnoreLostFilesAsync(Task.Run(DeleteStaleFiles, stopping));
        using var timer = new PeriodicTimer(LookForRequestsEvery);
        HashSet<string> inProgress = [];
        while (await timer.WaitForNextTickAsync(CancellationToken.None) && !stopping.IsCancellationRequested)
        {
            string[] requestPaths = ListFiles("*" + RequestExtension);
            inProgress.IntersectWith(requestPaths);
            foreach (string path in requestPaths)
            {
                if (inProgress.Add(path))
                {
                    _ = IgnoreLostFilesAsync(AnswerAsync(path, carryOut, stopping));
                }
            }
        }
    }

    private static string ReadAnswer(string path)
    {
        string[] parts = File.ReadAllText(path).Split('\n', 2);
        return parts switch
        {
            [Done, string answer] => answer,
            [Refused, string problems] => throw new BadInputException(problems.Split('\n')),
            _ => throw new InfrastructureException(parts[^1]),
        };
    }

    private static async Task AnswerAsync(
        string requestPath, Func<OwnerRequest, Task<string>> carryOut, CancellationToken stopping)
    {
        string[] parts = (await File.ReadAllTextAsync(requestPath, stopping)).Split('\n', 2);
        string answer;
        try
        {
            var request = new OwnerRequest(Enum.Parse<OwnerAction>(parts[0]), parts[1]);
            answer = $"{Done}\n{await carryOut(request)}";
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            string outcome = error is BadInputException ? Refused : Failed;
            answer = $"{outcome}\n{error.Message}";
        }

        WriteAtomically(Path.ChangeExtension(requestPath, AnswerExtension), answer);
        File.Delete(requestPath);
    }

    private static void WriteAtomically(string path, string text)
    {
        File.WriteAllText(path + PartialExtension, text);
        File.Move(path + PartialExtension, path, overwrite: true);
    }

    private static async Task IgnoreLostFilesAsync(Task work)
    {
        try
        {
            await work;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException || error.IsOutage())
        {
            // An asker that gives up takes its files along, and that is no fault of the owner's.
        }
    }

    /// <summary>What an earlier owner left may be long out of date. Whoever still waits asks again.</summary>
    private void DeleteStaleFiles()
    {
        foreach (string path in ListFiles("*"))
        {
            if (DateTime.UtcNow - File.GetLastWriteTimeUtc(path) > StaleAfter)
            {
                File.Delete(path);
            }
        }
    }

    private string[] ListFiles(string pattern)
    {
        try
        {
            return Directory.Exists(folder) ? Directory.GetFiles(folder, pattern) : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
