namespace FtlOrleans.Tests;

internal static class HttpRequests
{
    public static Task<HttpResponseMessage> Send(
        this HttpClient http,
        string method,
        string path,
        string body = null,
        params (string Name, string Value)[] headers)
    {
        var content = body is null ? null : new StringContent(body);
        var request = new HttpRequestMessage(new(method), path) { Content = content };
        foreach (var (name, value) in headers)
        {
            Assert.True(request.Headers.TryAddWithoutValidation(name, value));
        }

        return http.SendAsync(request, Wait.Token);
    }

    public static Task<string> Text(this HttpClient http, string path) => http.GetStringAsync(path, Wait.Token);
}
