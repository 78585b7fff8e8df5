using System.Text.Json.Nodes;
using Microsoft.ML;

namespace MLNet.KScc.Reports;

/// <summary>
/// Makes self-contained HTML reports, which open without a network connection. The browser draws the charts, so the
/// machine that writes a report needs no fonts.
/// </summary>
public static class KSccReport
{
    /// <summary>
    /// Writes the report on a clustering to a file. The file is not touched until the whole page has been built.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="model">A fitted or loaded pipeline with a <see cref="KSccModel"/> in it.</param>
    /// <param name="data">
    /// The rows that the model was fitted on. A loaded model lacks the solutions for other numbers of clusters, so the
    /// search is repeated on these rows to find them.
    /// </param>
    /// <param name="options">A title, a column of known classes, and more.</param>
    public static void Write(string path, ITransformer model, IDataView data, ReportOptions? options = null) =>
        File.WriteAllText(path, Render(model, data, options));

    /// <summary>Returns the HTML page that <see cref="Write"/> would write to a file.</summary>
    /// <inheritdoc cref="Write" path="/param[@name!='path']"/>
    public static string Render(ITransformer model, IDataView data, ReportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(data);
        return new ClusterPage(new Findings(model, data, options ?? new ReportOptions())).Render().ToHtml();
    }

    /// <summary>
    /// Returns an HTML page that compares clustering methods. Each panel is a chart of the silhouette against the
    /// number of clusters, with one curve for each model, labelled with its method.
    /// </summary>
    public static string RenderComparison(
        string title,
        IEnumerable<(string Title, IReadOnlyList<KSccModel> Models)> panels
    )
    {
        ArgumentNullException.ThrowIfNull(title);
        ArgumentNullException.ThrowIfNull(panels);
        var page = new Page(title);
        page.Add(
            $"""
            <p>Each curve shows how cleanly one method splits the rows into k groups: its silhouette, from -1 to 1, where higher is
            better. A ring marks the method's choice. Two curves can be compared only if they are under the same dissimilarity.</p>
            """
        );
        page.Within("div", "panels", () =>
        {
            foreach (var (name, models) in panels)
                page.Section(name, () =>
                    page.Chart("curves", name, new JsonObject { ["curves"] = models.ToJson(ChartData.Curve) })
                );
        });
        return page.ToHtml();
    }
}
