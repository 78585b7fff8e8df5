using System.CommandLine;
using Microsoft.ML;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>The flags that choose the columns and say how to compare their values.</summary>
internal sealed class ColumnFlags(Command command, bool describes = false)
{
    private readonly RoleFlags _roles = new(command, describes);
    private readonly Option<int?> _grades = command.Number(
        "--grades",
        2,
        1000,
        "Grades of a numeric column. Default: 5."
    );

    private readonly Option<GradeCuts?> _cuts = command.Choice(
        "--cuts",
        "Equal frequency (default) or equal width of grades.",
        ("frequency", GradeCuts.EqualFrequency),
        ("width", GradeCuts.EqualWidth)
    );

    private readonly Option<bool> _unordered = command.Switch(
        "--unordered-grades",
        "Neighbouring grades are no more alike than others."
    );
    private readonly Option<string[]> _columnWeights = command.Texts(
        "--column-weight",
        "A=2",
        "How much a column counts. Default: 1."
    );

    private readonly Option<MissingCells?> _missing = command.Choice(
        "--missing",
        "A missing cell is a category (default), or is ignored.",
        ("category", MissingCells.AsCategory),
        ("ignore", MissingCells.Ignore)
    );

    /// <summary>Reads the file, warns of what was done to it, and fits the featurizer.</summary>
    public KeyedTable Load(ParseResult line, Terminal terminal, MLContext ml, TableFile file, string? label)
    {
        var options = UsageException.Blame(() => _roles.Options(line, file, label));
        var columnWeights = UsageException.Blame(() => ColumnWeights(line, file));
        CategoricalToKeyEstimator.Options Graded(CategoricalToKeyEstimator.Options features)
        {
            features.NumberOfGrades = line.GetValue(_grades) ?? features.NumberOfGrades;
            features.GradeCuts = line.GetValue(_cuts) ?? default;
            features.OrderedGrades = !line.GetValue(_unordered);
            features.CancellationToken = terminal.Cancellation;
            return features;
        }

        var (table, featurizerOptions, featurizer) = terminal.WithProgress("Reading", _ =>
        {
            var table = UsageException.Blame(() => file.Prepare(options));
            var features = Graded(table.GetFeaturizerOptions());
            return (table, features, ml.Transforms.Categorical.CategoricalToKey(features).Fit(table));
        });
        terminal.Warn(Remedies.For(table.Notes, table.Columns));

        // A pattern may also fit columns that are not clustered.
        foreach (var (name, _) in columnWeights.Where(weight => !weight.Value.ByName).ToArray())
        {
            if (!featurizerOptions.InputColumnNames.Contains(name))
                columnWeights.Remove(name);
        }

        return new KeyedTable(
            table,
            featurizer,
            featurizerOptions.OutputColumnName,
            featurizerOptions.ExampleWeightColumnName
        )
        {
            Label = label is null ? null : file.FindColumn(label),
            Missing = line.GetValue(_missing),
            ColumnWeights = columnWeights.ToDictionary(weight => weight.Key, weight => weight.Value.Weight),
            Described = table.GetDescribedOptions() is { } described ? Graded(described) : null,
        };
    }

    private Dictionary<string, (double Weight, bool ByName)> ColumnWeights(ParseResult line, TableFile file)
    {
        Dictionary<string, (double Weight, bool ByName)> weights = [];
        foreach (string pair in line.GetValue(_columnWeights) ?? [])
        {
            int sign = pair.LastIndexOf('=');
            if (
                sign < 0
                || !double.TryParse(
                    pair[(sign + 1)..],
                    System.Globalization.NumberStyles.Float,
                    null,
                    out double weight
                )
                || !(weight >= 0)
            )
                throw new UsageException(
                    $"--column-weight is '{pair}', but must be a column, '=' and a number of 0 or more."
                );
            var names = file.FindColumns(pair[..sign]);
            foreach (string name in names.Where(name => names.Count == 1 || !weights.GetValueOrDefault(name).ByName))
                weights[name] = (weight, names.Count == 1);
        }

        return weights;
    }
}
