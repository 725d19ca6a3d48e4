using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FtlOrleans.Contracts;
using FtlOrleans.Input;

namespace FtlOrleans.Silo;

/// <summary>Reads the small files that variables name. An error gives the path, never what the file holds.</summary>
internal static class SecretFile
{
    private const int MostCharacters = 1 << 20;

    public static string Read(string variable, string path)
    {
        try
        {
            using var reader = File.OpenText(HomeFolder.Expand(path));
            char[] text = new char[MostCharacters + 1];
            int length = reader.ReadBlock(text);
            if (length > MostCharacters)
            {
                throw new BadInputException($"{variable}: {path} is larger than 1 MB. Name the right file.");
            }

            return new string(text, 0, length);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error is FileNotFoundException or DirectoryNotFoundException
                ? "there is no such file"
                : "it is not a file that this user may read";
            throw new BadInputException($"{variable}: cannot read {path}: {cause}.");
        }
    }

    public static X509Certificate2Collection ReadCertificates(string variable, string path)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(Read(variable, path));
        }
        catch (CryptographicException)
        {
            certificates.Clear();
        }

        if (certificates.Count == 0)
        {
            throw new BadInputException($"{variable}: {path} holds no certificate. Give one in PEM format.");
        }

        return certificates;
    }
}
