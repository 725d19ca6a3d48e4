namespace FtlOrleans.Tests;

internal static class Secrets
{
    /// <summary>Makes a folder of secrets as the manual says to, and returns its path.</summary>
    public static async Task<string> MakeSecretsAsync(this Scratch scratch, string name)
    {
        Tools.Require("openssl");
        string script = Path.Combine(Scratch.Repository, "k8s", "make-secrets.sh");
        (await scratch.StartProgram("sh", script, name).Ended()).Succeeded();
        return scratch[name];
    }
}
