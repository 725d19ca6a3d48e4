using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace FtlOrleans.Tests;

/// <summary>The Chromium on the PATH, and a silo with a token for it to visit.</summary>
public sealed class Browser : Site
{
    private IPlaywright playwright;
    private IBrowser chromium;

    public Browser() => Token = "open sesame";

    public override async ValueTask InitializeAsync()
    {
        // A fixture cannot skip its tests. Each does that itself.
        if (!Tools.Has("chromium"))
        {
            return;
        }

        var silo = base.InitializeAsync();
        string program = Tools.Require("chromium");
        playwright = await Playwright.CreateAsync();
        chromium = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program, Timeout = Tab.Patience });
        Assertions.SetDefaultExpectTimeout(Tab.Patience);
        await silo;
    }

    public override async ValueTask DisposeAsync()
    {
        await (chromium?.DisposeAsync() ?? default);
        playwright?.Dispose();
        await base.DisposeAsync();
    }

    /// <summary>A tab with no cookies.</summary>
    internal async Task<Tab> NewTab(int width = 1100) =>
        new(await chromium.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 800 } }));

    /// <summary>Opens a page of the silo, signing in on the way.</summary>
    internal async Task<Tab> Open(string path, int width = 1100)
    {
        var tab = await NewTab(width);
        await tab.Page.GotoAsync(Url + path);
        await tab.SignIn(Token);
        await Assertions.Expect(tab.Page).Not.ToHaveTitleAsync("Sign in · ftl");
        await tab.Page.WaitForLoadStateAsync();
        return tab;
    }
}

/// <summary>
/// A page that keeps the hosts that it asked, and what its scripts and its security policy complained of.
/// </summary>
internal sealed class Tab : IAsyncDisposable
{
    /// <summary>Only keeps a broken test from hanging.</summary>
    public const float Patience = 120_000;

    public Tab(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout(Patience);
        page.Request += (_, request) => Origins.TryAdd(new Uri(request.Url).GetLeftPart(UriPartial.Authority), true);
        page.PageError += (_, error) => Complaints.Add(error);
        page.Console += (_, line) =>
        {
            if (line.Text.Contains("Content Security Policy"))
            {
                Complaints.Add(line.Text);
            }
        };
    }

    public IPage Page { get; }

    public ConcurrentDictionary<string, bool> Origins { get; } = [];

    public ConcurrentBag<string> Complaints { get; } = [];

    public ILocator this[string selector] => Page.Locator(selector);

    public async Task SignIn(string token)
    {
        await Page.GetByLabel("Token").FillAsync(token);
        await Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Presses Tab until an element has the focus.</summary>
    public async Task TabTo(string selector)
    {
        for (int presses = 0; await this[$"{selector}:focus"].CountAsync() == 0; presses++)
        {
            Assert.True(presses < 40, $"The keyboard does not reach {selector}.");
            await Page.Keyboard.PressAsync("Tab");
        }
    }

    public async ValueTask DisposeAsync() => await Page.CloseAsync();
}
