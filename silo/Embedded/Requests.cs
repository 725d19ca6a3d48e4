using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

public enum Verb
{
    Submit,
    Cancel,
    Delete,
    Wake,
}

/// <summary>
/// How a second terminal has the store's owner change something: a file with the question, and one with the answer.
/// Files need no port, and whoever may write the store may write them.
/// </summary>
public sealed class Requests(string folder)
{
    private const string Question = ".ask", Answer = ".answer", Partial = ".partial";

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(100);

    /// <summary>The answer to Submit is the sweep's id, and to Delete whether it is complete.</summary>
    public static async Task<string> CarryOutAsync(ICatalog catalog, Verb verb, string argument)
    {
        switch (verb)
        {
            case Verb.Submit:
                return (await catalog.Submit(argument)).Id;
            case Verb.Delete:
                return (await catalog.Delete(argument)).ToString();
            default:
                await (verb == Verb.Cancel ? catalog.Cancel(argument) : catalog.Wake(argument));
                return "";
        }
    }

    /// <summary>The owner's answer, or null once there is no owner or a new one has dropped the question.</summary>
    public async Task<string?> AskAsync(Verb verb, string argument, Func<bool> hasOwner)
    {
        string name = Path.Combine(Directory.CreateDirectory(folder).FullName, Names.Fresh());
        try
        {
            Publish(name + Question, $"{verb}\n{argument}");
            while (File.Exists(name + Question) && !File.Exists(name + Answer) && hasOwner())
            {
                await Task.Delay(Glance / 4);
            }

            return !File.Exists(name + Answer) ? null : File.ReadAllText(name + Answer).Split('\n', 2) switch
            {
                ["done", var answer] => answer,
                ["refused", var problems] => throw new BadInputException(problems.Split('\n')),
                var failure => throw new InfrastructureException(failure[^1]),
            };
        }
        finally
        {
            File.Delete(name + Question);
            File.Delete(name + Answer);
        }
    }

    public async Task ServeAsync(ICatalog catalog, CancellationToken stopping)
    {
        // What an earlier owner left may be long out of date. Whoever still waits asks again.
        await GuardAsync(() => Task.Run(() => Array.ForEach([.. Files("*").Where(IsStale)], File.Delete), stopping));
        using var timer = new PeriodicTimer(Glance);
        HashSet<string> taken = [];
        while (await timer.WaitForNextTickAsync(CancellationToken.None) && !stopping.IsCancellationRequested)
        {
            string[] questions = Files("*" + Question);
            taken.IntersectWith(questions);
            foreach (string question in questions.Where(taken.Add))
            {
                _ = GuardAsync(() => AnswerAsync(catalog, question, stopping));
            }
        }
    }

    private static bool IsStale(string file) => DateTime.UtcNow - File.GetLastWriteTimeUtc(file) > TimeSpan.FromSeconds(5);

    private static async Task AnswerAsync(ICatalog catalog, string question, CancellationToken stopping)
    {
        string[] parts = (await File.ReadAllTextAsync(question, stopping)).Split('\n', 2);
        string answer;
        try
        {
            answer = $"done\n{await CarryOutAsync(catalog, Enum.Parse<Verb>(parts[0]), parts[1])}";
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            answer = $"{(error is BadInputException ? "refused" : "failed")}\n{error.Message}";
        }

        Publish(Path.ChangeExtension(question, Answer), answer);
        File.Delete(question);
    }

    private static void Publish(string path, string text)
    {
        File.WriteAllText(path + Partial, text);
        File.Move(path + Partial, path, overwrite: true);
    }

    /// <summary>An asker that gives up takes its files along, and that is no fault of the owner's.</summary>
    private static async Task GuardAsync(Func<Task> action)
    {
        try
        {
            await action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException || error.IsOutage())
        {
        }
    }

    private string[] Files(string pattern)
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
