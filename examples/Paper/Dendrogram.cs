using Plotly.NET.CSharp;
using Color = Plotly.NET.Color;
using Style = Plotly.NET.StyleParam;

namespace Paper;

/// <summary>The paper's Fig. 3.</summary>
internal static class Dendrogram
{
    public static void Write(string path, Tree tree, int[] cuts)
    {
        double Position(Tree part) =>
            part.Branches.Length == 0 ? Array.IndexOf(tree.Rows, part.Rows[0]) + 1 : part.Branches.Average(Position);
        IEnumerable<Plotly.NET.GenericChart> Forks(Tree part) =>
            part.Branches is not [var left, var right]
                ? []
                :
                [
                    Line(
                        [Position(left), Position(left), Position(right), Position(right)],
                        [left.Height, part.Height, part.Height, right.Height],
                        Style.DrawingStyle.Solid
                    ),
                    .. Forks(left),
                    .. Forks(right),
                ];

        var chart = Chart
            .Combine([
                .. Forks(tree),
                .. cuts.Select(cut => Line([0, tree.Rows.Length + 1], [cut, cut], Style.DrawingStyle.Dot)),
            ])
            .WithXAxisStyle<double, double, string>(TitleText: "Sake samples, in the tree's order", ShowGrid: false)
            .WithYAxisStyle<double, double, string>(TitleText: "complete linkage, Euclidean distance")
            .WithSize(1000, 560);
        var offline = Plotly
            .NET.DisplayOptions.setPlotlyReference(Plotly.NET.PlotlyJSReference.Full)
            .Invoke(new Plotly.NET.DisplayOptions());
        File.WriteAllText(
            path,
            Plotly.NET.GenericChart.toEmbeddedHTML(Plotly.NET.GenericChart.setDisplayOptions(offline, chart))
        );
    }

    private static Plotly.NET.GenericChart Line(double[] x, double[] y, Style.DrawingStyle dash) =>
        Chart.Line<double, double, string>(
            x,
            y,
            ShowLegend: false,
            LineColor: Color.fromHex("#1f2933"),
            LineWidth: 1.2,
            LineDash: dash
        );
}
