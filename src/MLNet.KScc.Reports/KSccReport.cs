using System.Text.Json.Nodes;
using Microsoft.ML;

namespace MLNet.KScc.Reports;

/// <summary>
/// Makes HTML pages that hold their own charts, and open without a network. The browser draws them, so no fonts are
/// needed here.
/// </summary>
public static class KSccReport
{
    /// <summary>Writes the report on a clustering to a file, once the page is complete.</summary>
    /// <param name="path">The file.</param>
    /// <param name="model">A fitted or loaded pipeline with a <see cref="KSccModel"/> in it.</param>
    /// <param name="data">
    /// The rows that it was fitted on. For a loaded model the search is run again on them, for the other k.
    /// </param>
    /// <param name="options">A title, a column of known classes, and more.</param>
    public static void Write(string path, ITransformer model, IDataView data, ReportOptions? options = null) =>
        File.WriteAllText(path, Render(model, data, options));

    /// <summary>The page that <see cref="Write"/> writes.</summary>
    /// <inheritdoc cref="Write" path="/param[@name!='path']"/>
    public static string Render(ITransformer model, IDataView data, ReportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(data);
        return new ClusterPage(new Findings(model, data, options ?? new ReportOptions())).Render();
    }

    /// <summary>
    /// A page with one chart of silhouette by k for each panel, and in it a curve for each model, named by its method.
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
                    page.Chart("curves", name, new JsonObject { ["curves"] = ChartData.Each(models, ChartData.Curve) })
                );
        });
        return page.Finish();
    }
}
