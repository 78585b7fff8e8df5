using System.CommandLine;
using System.Text;
using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc predict</c>.</summary>
internal sealed class PredictCommand : ToolCommand
{
    private readonly Argument<string> _model;
    private readonly RowFlags _rows;
    private readonly FileFlags _file;

    public PredictCommand()
        : base("predict", "Give each row of a file its cluster under a saved model.")
    {
        _model = this.PathArgument("MODEL", "A .zip from 'kscc fit --model'.");
        _rows = new RowFlags(this);
        _file = new FileFlags(this);
    }

    public override string[] Examples =>
        ["kscc predict segments.zip new.csv --out scored.csv", "kscc predict segments.zip - < new.csv"];

    public override void Run(ParseResult line, Terminal terminal)
    {
        using var outputs = new OutputFiles(line.GetRequiredValue(_model), _file.Path(line));
        var rowsFile = _rows.Open(line, outputs);
        var ml = new MLContext();
        var (featurizer, model, _) = SavedModel.Load(ml, line.GetRequiredValue(_model));
        using var file = _file.Open(line, terminal);
        var table = terminal.WithProgress("Reading", _ => file.PrepareFor(featurizer));
        _rows.CheckRoom(line, table.RowCount);
        terminal.Warn(table.Notes);
        terminal.Warn(Unseen(featurizer.CountUnseenValues(table), featurizer));

        // A model from the library may call its outputs anything.
        var names = model.GetOptions();
        var scored = model.Transform(featurizer.Transform(table));
        scored = ml
            .Transforms.CopyColumns("PredictedLabel", names.PredictedLabelColumnName)
            .Append(ml.Transforms.CopyColumns("Silhouette", names.SilhouetteColumnName))
            .Fit(scored)
            .Transform(scored);
        if (rowsFile is not null)
            outputs.Write(() => _rows.Write(line, file, scored, model, rowsFile), terminal.Cancellation);
        else
            _rows.Write(line, file, scored, terminal.OutputIsScreen ? new ScreenWriter(terminal.Out) : terminal.Out);
    }

    private static string[] Unseen(IReadOnlyDictionary<string, long> counts, CategoricalToKeyTransformer featurizer)
    {
        var names = new ShortNames(featurizer.Columns.Select(column => column.Name), TextParts.NameLength);
        string[] columns =
        [
            .. counts
                .OrderByDescending(unseen => unseen.Value)
                .Select(unseen =>
                    $"'{names[unseen.Key]}' has {unseen.Value} unseen value{(unseen.Value == 1 ? "" : "s")}"
                ),
        ];
        return columns.Length == 0
            ? []
            : [$"Column {TextParts.Some(columns)}, which training did not have. They favour no cluster."];
    }

    /// <summary>On a screen, unlike in a file, a cell's control characters must not arrive as they are.</summary>
    private sealed class ScreenWriter(TextWriter screen) : TextWriter
    {
        public override Encoding Encoding => screen.Encoding;

        public override void Write(char value) =>
            screen.Write(value == '\n' ? screen.NewLine : Terminal.Safe($"{value}"));
    }
}
