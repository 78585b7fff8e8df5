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
        var ml = new MLContext();
        using var file = _file.Open(line, terminal);
        var input = _columns.Load(line, terminal, ml, file, line.GetValue(_clusters));
        if (input.Featurizer.Columns.Any(column => column.Name == "silhouette"))
            terminal.Warn(["Column 'silhouette' is among those compared. If kscc wrote it, add --ignore silhouette."]);
        var options = input.SilhouetteOptions(
            input.Label!,
            line.GetValue(_dissimilarity) ?? default,
            terminal.Cancellation
        );
        var found = terminal.WithProgress("Measuring", _ => ml.Clustering.Silhouette(input.Keyed, options));
        if (line.GetValue(_json))
        {
            terminal.Json(
                new JsonObject
                {
                    ["rows"] = input.Table.RowCount,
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
            $"k = {found.Clusters.Count}, silhouette {found.Silhouette:0.0000}, {input.Table.RowCount:N0} rows"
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
