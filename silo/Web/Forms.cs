namespace FtlOrleans.Silo;

internal static class Forms
{
    /// <summary>The fields of a request's form. A body that is no form has none.</summary>
    public static async Task<IFormCollection> ReadAsync(HttpRequest request)
    {
        try
        {
            return request.HasFormContentType ? await request.ReadFormAsync() : FormCollection.Empty;
        }
        catch (InvalidDataException)
        {
            return FormCollection.Empty;
        }
    }
}
