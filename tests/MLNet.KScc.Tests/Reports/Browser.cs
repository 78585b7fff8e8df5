using PuppeteerSharp;

namespace MLNet.KScc.Tests;

/// <summary>Headless Chromium, if there is one on the PATH.</summary>
internal static class Browser
{
    public static string Executable { get; } =
        (
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            from name in (string[])["chromium", "google-chrome"]
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);

    /// <summary>
    /// Opens a report, looks at it, and asserts that it logged nothing and asked for nothing but itself.
    /// </summary>
    public static async Task Visit(string path, int width, Func<IPage, Task> look)
    {
        // Chromium will not start its sandbox as root.
        string[] flags =
        [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        await using var browser = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Executable,
                Headless = true,
                Args = Environment.IsPrivilegedProcess ? [.. flags, "--no-sandbox"] : flags,
            }
        );
        await using var page = await browser.NewPageAsync();
        System.Collections.Concurrent.ConcurrentQueue<string> complaints = [],
            requests = [];
        page.Console += (_, entry) => complaints.Enqueue(entry.Message.Text);
        page.PageError += (_, error) => complaints.Enqueue(error.Message);
        page.Request += (_, request) => requests.Enqueue(request.Request.Url);

        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 800 });
        await page.GoToAsync(new Uri(path).AbsoluteUri);
        await page.WaitForSelectorAsync("body[data-drawn]");
        await look(page);
        Assert.Empty(complaints);
        Assert.Equal(
            [new Uri(path).AbsoluteUri],
            requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal))
        );
        Assert.True(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
    }

    public static Task<int> Count(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<int>("selector => document.querySelectorAll(selector).length", selector);

    public static Task<string[]> Texts(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].map(element => element.textContent)",
            selector
        );
}

public sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute() => Skip = Browser.Executable is null ? "Needs chromium on the PATH." : null;
}
