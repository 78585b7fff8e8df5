using PuppeteerSharp;

namespace MLNet.KScc.Tests;

/// <summary>Headless Chromium, if there is one on the PATH.</summary>
internal static class Browser
{
    public static string Executable { get; } = OnPath("chromium", "google-chrome");

    public static string PdfReader { get; } = OnPath("pdftotext");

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

    /// <summary>
    /// Every piece of visible text that lies over another, or outside a box that hides what overflows.
    /// </summary>
    public static Task<string[]> ClippedOrOverlapping(this IPage page) =>
        page.EvaluateFunctionAsync<string[]>(
            """
            () => {
                const boxes = [], faults = [], walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
                for (let node; node = walker.nextNode();) {
                    if (!node.data.trim() || !node.parentElement.checkVisibility() || node.parentElement.closest("noscript")) continue;
                    const range = document.createRange();
                    range.selectNode(node);
                    for (const box of range.getClientRects()) {
                        if (box.width === 0) continue;
                        boxes.push({ node, box });
                        for (let outer = node.parentElement; outer; outer = outer.parentElement) {
                            if (outer.tagName !== "HTML" && !outer.matches("td, th, .card") && getComputedStyle(outer).overflowX === "visible") continue;

                            // A space at the end of a line may hang over.
                            const edge = outer.getBoundingClientRect(), slack = node.data.includes(" ") ? 7 : 1.5;
                            if (box.left < edge.left - 1.5 || box.right > edge.right + slack || box.top < edge.top - 3 || box.bottom > edge.bottom + 3)
                                faults.push(`clipped: ${node.data}`);
                        }
                    }
                }
                boxes.sort((a, b) => a.box.top - b.box.top);
                boxes.forEach((a, i) => {
                    for (let j = i + 1; j < boxes.length && boxes[j].box.top < a.box.bottom - 4; j++) {
                        const b = boxes[j];
                        if (a.node !== b.node && Math.min(a.box.right, b.box.right) - Math.max(a.box.left, b.box.left) > 1)
                            faults.push(`${a.node.data} under ${b.node.data}`);
                    }
                });
                return faults;
            }
            """
        );

    /// <summary>What axe-core finds that is serious or worse.</summary>
    public static async Task<string[]> Inaccessible(this IPage page)
    {
        await page.EvaluateExpressionAsync(new Deque.AxeCore.Commons.BundledAxeScriptProvider().GetScript() + ";0");
        return await page.EvaluateExpressionAsync<string[]>(
            """
            axe.run({ preload: false, resultTypes: ["violations"] }).then(found => found.violations
                .filter(one => ["serious", "critical"].includes(one.impact)).map(one => `${one.id}: ${one.nodes[0].html}`))
            """
        );
    }

    /// <summary>Prints the page on A4, and returns the text of each sheet.</summary>
    public static async Task<string[]> Print(this IPage page, string path)
    {
        await page.PdfAsync(path, new PdfOptions { Format = PuppeteerSharp.Media.PaperFormat.A4 });
        using var reader = System.Diagnostics.Process.Start(PdfReader, ["-raw", path, $"{path}.txt"]);
        await reader.WaitForExitAsync();
        return File.ReadAllText($"{path}.txt").Split('\f');
    }

    /// <summary>Pastes a text over what the search box has.</summary>
    public static Task Search(this IPage page, string text) =>
        page.EvaluateFunctionAsync(
            """
            text => {
                const box = document.getElementById("search"), clipboardData = new DataTransfer();
                clipboardData.setData("text/plain", text);
                box.focus();
                box.select();
                if (box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true })))
                    document.execCommand("insertText", false, text);
            }
            """,
            text
        );

    /// <summary>The texts of the elements that no search or switch has hidden.</summary>
    public static Task<string[]> ShownTexts(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            """
            selector => [...document.querySelectorAll(selector)]
                .filter(element => !element.closest("[hidden]")).map(element => element.textContent)
            """,
            selector
        );

    public static Task<int> Count(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<int>("selector => document.querySelectorAll(selector).length", selector);

    public static Task<string[]> Texts(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].map(element => element.textContent)",
            selector
        );

    public static string OnPath(params string[] names) =>
        (
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            from name in names
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);
}

public sealed class PrintingTheoryAttribute : TheoryAttribute
{
    public PrintingTheoryAttribute() =>
        Skip =
            Browser.Executable is null || Browser.PdfReader is null
                ? "Needs chromium and pdftotext on the PATH."
                : null;
}

public sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute() => Skip = Browser.Executable is null ? "Needs chromium on the PATH." : null;
}
