using System.Text.Json.Nodes;
using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc evaluate</c>.</summary>
internal sealed class EvaluateCommand()
    : ToolCommand(
        ToolCommands.Evaluate,
        "Compute the silhouette of any labelling of a file's rows.",
        [
            "kscc evaluate patients.csv --clusters diagnosis",
            "kscc evaluate segments.csv --clusters cluster --ignore silhouette --json",
        ]
    )
{
    protected override void Run(CommandOptions options, Terminal terminal)
    {
        var ml = new MLContext();
        using var file = OpenInput(options, terminal);
        var input = new KeyedTable(ml, file, options.Fit, new StepDisplay(terminal));
        if (input.Featurizer.Columns.Any(column => column.Name == "silhouette"))
            terminal.Warn([
                new(
                    NoticeKind.SuspectColumn,
                    "Column 'silhouette' is among those compared. If kscc wrote it, add --ignore silhouette.",
                    ["silhouette"]
                ),
            ]);
        var measure = new SilhouetteOptions
        {
            LabelColumnName = input.Label!,
            FeatureColumnName = input.Search.FeatureColumnName,
            ExampleWeightColumnName = input.Search.ExampleWeightColumnName,
            Dissimilarity = input.Search.SilhouetteDissimilarity ?? default,
            MissingCells = input.Search.MissingCells,
            ColumnWeights = input.Search.ColumnWeights,
            CancellationToken = terminal.Cancellation,
        };
        var found = terminal.WithProgress("Measuring", _ => ml.Clustering.Silhouette(input.Keyed, measure));
        long rows = input.Rows - found.UnansweredRows;
        if (found.UnansweredRows > 0)
            terminal.Warn([
                new(
                    NoticeKind.UnansweredRows,
                    $"Skipped {found.UnansweredRows} row(s) with neither a label nor any answer."
                ),
            ]);
        if (options.PrintsJson)
        {
            terminal.Json(
                new JsonObject
                {
                    ["rows"] = rows,
                    ["k"] = found.Clusters.Count,
                    ["silhouette"] = found.Silhouette,
                    ["columns"] = JsonParts.Columns(input),
                    ["clusters"] = found
                        .Clusters.Index()
                        .ToJson(cluster => new JsonObject
                        {
                            ["id"] = cluster.Index + 1,
                            ["label"] = cluster.Item.Label,
                            ["size"] = cluster.Item.Size,
                            ["silhouette"] = cluster.Item.Silhouette,
                        }),
                }
            );
            return;
        }

        terminal.Headline($"k = {found.Clusters.Count}, silhouette {found.Silhouette:0.0000}, {rows:N0} rows");
        terminal.Line();
        var labels = new ShortNames(found.Clusters.Select(cluster => cluster.Label), TextParts.MaxNameLength);
        terminal.Table(
            [
                ["cluster", measure.ExampleWeightColumnName is null ? "rows" : "weighted size", "silhouette"],
                .. found.Clusters.Select(c =>
                    new[] { labels[c.Label], $"{c.Size:N0}", $"{c.Silhouette:0.0000}" }
                ),
            ],
            0
        );
        terminal.Line();
        TextParts.Columns(input, terminal);
    }
}
