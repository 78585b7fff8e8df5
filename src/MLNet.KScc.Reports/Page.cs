using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace MLNet.KScc.Reports;

/// <summary>
/// An HTML page under construction. Only the literal parts of an interpolated string are treated as markup. Every
/// interpolated text is HTML-encoded, so users' data cannot inject any.
/// </summary>
internal sealed class Page(string title)
{
    private readonly StringBuilder _body = new();
    private readonly JsonArray _charts = [];

    public void Add(FormattableString markup) =>
        _body
            .AppendFormat(
                CultureInfo.InvariantCulture,
                markup.Format,
                Array.ConvertAll(markup.GetArguments(), value => value is IFormattable ? value : Encode($"{value}"))
            )
            .Append('\n');

    public void Within(string element, string cssClass, Action content)
    {
        Add($"<{element} class=\"{cssClass}\">");
        content();
        Add($"</{element}>");
    }

    public void Section(string heading, Action content) => Within("section", "part", () =>
        {
            Add($"<h2>{heading}</h2>");
            content();
        });

    /// <summary>Adds a bulleted list of sentences.</summary>
    public void List(IEnumerable<string> sentences) => Within("ul", "warnings", () =>
        {
            foreach (string sentence in sentences)
                Add($"<li>{sentence}</li>");
        });

    /// <summary>
    /// Adds a table in a frame, in which tables.js splits it by columns if it is too wide. What still does not fit
    /// scrolls sideways, so the frame can be focused for the keyboard.
    /// </summary>
    public void Table(string cssClass, int figuresInARow, Action content)
    {
        Add($"<div class=\"frame\" tabindex=\"0\"><table class=\"{cssClass}\" style=\"--figures:{figuresInARow}\">");
        content();
        Add($"</table></div>");
    }

    /// <summary>A group's number in a ring of its colour, by default that of a group of the chosen k.</summary>
    public void Badge(int group, string? colour = null) =>
        Add($"<span class=\"badge\" style=\"border-color:{colour ?? Palette.Of(group - 1)}\">{group}</span>");

    /// <summary>Lists groups of the chosen k, each with its share and a title that follows typed names.</summary>
    public void Key(IEnumerable<KSccCluster> groups) => Within("ul", "key", () =>
        {
            foreach (var group in groups)
            {
                Add($"<li>");
                Badge(group.Id);
                Add($"<b>{group.Share:0%}</b><span class=\"name\" data-echo=\"{group.Id}\">{group.Title}</span></li>");
            }
        });

    /// <summary>Adds a placeholder, in which charts.js draws a chart of the given kind from the given data.</summary>
    public void Chart(string kind, string description, JsonObject data)
    {
        Add(
            $"<div class=\"frame\"><div class=\"chart\" id=\"chart-{_charts.Count}\" data-kind=\"{kind}\" role=\"img\" aria-label=\"{description}\"></div></div>"
        );
        _charts.Add(data);
    }

    /// <summary>The finished page.</summary>
    public string ToHtml()
    {
        using var stream = new MemoryStream();
        WriteTo(stream);
        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }

    /// <summary>
    /// Writes the finished page in UTF-8. The scripts are copied as bytes, since turning their megabytes into a string
    /// and back would take a twentieth of a small run of the tool.
    /// </summary>
    public void WriteTo(Stream stream)
    {
        void Write(string text) => stream.Write(Encoding.UTF8.GetBytes(text));
        Write(BeforeScripts());

        // plotly.js is most of a page's size, so a page without charts leaves it out.
        string[] scripts = ["charts.js", "controls.js", "search.js", "tables.js"];
        if (_charts.Count > 0)
        {
            Write(
                $"<!-- The charts are drawn by plotly.js, under the copyright at the top of its script and these terms. {MitTerms()} -->\n"
            );
            scripts = ["plotly.min.js.LICENSE.txt", "plotly.min.js", .. scripts];
        }

        foreach (string name in scripts)
        {
            using var script = OpenResource(name);
            Write("<script>");
            script.CopyTo(stream);
            Write("</script>\n");
        }

        Write("</body>\n</html>");
    }

    // The JSON encoder escapes <, > and &, so no text in the charts' data can close its script element. The content
    // security policy forbids every network request.
    private string BeforeScripts() =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{Encode(title)}</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <main>
            <h1>{Encode(title)}</h1>
            <noscript><p>The charts need JavaScript.</p></noscript>
            {_body}</main>
            <script type="application/json" id="charts">{_charts.ToJsonString()}</script>

            """;

    /// <summary>
    /// The terms of the MIT licence, read from our own licence file. plotly.js is under the same terms, which must
    /// accompany every copy of it.
    /// </summary>
    private static string MitTerms()
    {
        string licence = Resource("LICENSE");
        return licence[licence.IndexOf("Permission", StringComparison.Ordinal)..];
    }

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    private static string Resource(string name)
    {
        using var reader = new StreamReader(OpenResource(name));
        return reader.ReadToEnd();
    }

    /// <summary>An embedded text file: one from Assets, our licence, or one that PlotlyScript.targets adds.</summary>
    private static Stream OpenResource(string name) => typeof(Page).Assembly.GetManifestResourceStream(name)!;
}
