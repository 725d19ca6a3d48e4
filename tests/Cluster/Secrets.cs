namespace FtlOrleans.Tests;

internal static class Secrets
{
    /// <summary>Makes a folder of secrets as the manual says to, and returns its path.</summary>
    public static async Task<string> MakeSecretsAsync(this Scratch scratch, string name)
    {
        (await scratch.StartProgram("sh", Path.Combine(Scratch.Repository, "k8s", "make-secrets.sh"), name).Ended()).Succeeded();
        return scratch[name];
    }
}
