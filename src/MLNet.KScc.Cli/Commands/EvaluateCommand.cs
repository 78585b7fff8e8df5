using System.CommandLine;
using System.Text.Json.Nodes;
using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc evaluate</c>.</summary>
internal sealed class EvaluateCommand : ToolCommand
{
    private readonly Option<string?> _clusters;
    private readonly Option<Dissimilarity?> _dissimilarity;
    private readonly Option<bool> _json;
    private readonly ColumnFlags _columns;
    private readonly FileFlags _file;

    public EvaluateCommand()
        : base("evaluate", "Take the silhouette of any labelling of a file's rows.")
    {
        _clusters = this.Text("--clusters", "COLUMN", "The column that names each row's cluster.");
        _clusters.Required = true;
        _dissimilarity = SearchFlags.AddDissimilarity(this, "The dissimilarity. Default: lin.");
        _json = this.Switch("--json", "Print the result as JSON.");
        _columns = new ColumnFlags(this);
        _file = new FileFlags(this);
    }

    public override string[] Examples =>
        [
            "kscc evaluate patients.csv --clusters diagnosis",
            "kscc evaluate segments.csv --clusters cluster --ignore silhouette --json",
        ];

    public override void Run(ParseResult line, Terminal terminal)
    {
        var (ml, asked) = (
            new MLContext(),
            new SegmentationOptions { Search = { CancellationToken = terminal.Cancellation } }
        );
        using var file = _file.Open(line, terminal);
        _columns.Apply(line, file, line.GetValue(_clusters), asked);
        var input = new KeyedTable(ml, file, asked, new StepDisplay(terminal));
        if (input.Featurizer.Columns.Any(column => column.Name == "silhouette"))
            terminal.Warn([
                new(
                    NoticeKind.SuspectColumn,
                    "Column 'silhouette' is among those compared. If kscc wrote it, add --ignore silhouette.",
                    ["silhouette"]
                ),
            ]);
        var options = new SilhouetteOptions
        {
            LabelColumnName = input.Label!,
            FeatureColumnName = input.Search.FeatureColumnName,
            ExampleWeightColumnName = input.Search.ExampleWeightColumnName,
            Dissimilarity = line.GetValue(_dissimilarity) ?? default,
            MissingCells = input.Search.MissingCells,
            ColumnWeights = input.Search.ColumnWeights,
            CancellationToken = terminal.Cancellation,
        };
        var found = terminal.WithProgress("Measuring", _ => ml.Clustering.Silhouette(input.Keyed, options));
        if (line.GetValue(_json))
        {
            terminal.Json(
                new JsonObject
                {
                    ["rows"] = input.Rows,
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

        terminal.Headline(
            $"k = {found.Clusters.Count}, silhouette {found.Silhouette:0.0000}, {input.Rows:N0} rows"
        );
        terminal.Line();
        var labels = new ShortNames(found.Clusters.Select(cluster => cluster.Label), TextParts.NameLength);
        terminal.Table(
            [
                ["cluster", "rows", "silhouette"],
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
