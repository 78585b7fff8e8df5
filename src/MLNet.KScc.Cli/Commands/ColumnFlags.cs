using System.CommandLine;
using Microsoft.ML;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>The flags that choose the columns and say how to compare their values.</summary>
internal sealed class ColumnFlags(Command command)
{
    private readonly Option<string[]> _columns = command.Texts("--columns", "A,B", "Use only these columns.");
    private readonly Option<string[]> _ignore = command.Texts("--ignore", "A,B", "Leave out these columns.");
    private readonly Option<string[]> _categorical = command.Texts(
        "--categorical",
        "A,B",
        "Take these columns as categories, whatever they look like."
    );
    private readonly Option<string[]> _numeric = command.Texts("--numeric", "A,B", "Cut these columns into grades.");
    private readonly Option<string[]> _order = command.Texts(
        "--order",
        "A=LOW,HIGH",
        "A column's categories in order. A name alone orders numbers by value."
    );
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
    private readonly Option<string?> _weight = command.Text("--weight", "COLUMN", "A column of row weights.");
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

    private readonly Option<string[]> _missingValues = command.Texts(
        "--missing-values",
        "X,Y",
        "Texts that mean missing. Default: ?,NA,N/A,NULL,NaN."
    );
    private readonly Option<bool> _caseSensitive = command.Switch(
        "--case-sensitive",
        "Keep values apart that differ in letter case."
    );

    /// <summary>Reads the file, warns of what was done to it, and fits the featurizer.</summary>
    public Features Load(ParseResult line, Terminal terminal, MLContext ml, TableFile file, string? label)
    {
        var options = UsageException.Blame(() => ColumnOptions(line, file, label));
        var columnWeights = UsageException.Blame(() => ColumnWeights(line, file));
        var (table, featurizerOptions, featurizer) = terminal.WithProgress("Reading", _ =>
        {
            var table = UsageException.Blame(() => file.Prepare(options));
            var features = table.GetFeaturizerOptions();
            features.NumberOfGrades = line.GetValue(_grades) ?? features.NumberOfGrades;
            features.GradeCuts = line.GetValue(_cuts) ?? default;
            features.OrderedGrades = !line.GetValue(_unordered);
            features.CancellationToken = terminal.Cancellation;
            return (table, features, ml.Transforms.Categorical.CategoricalToKey(features).Fit(table));
        });
        terminal.Warn(table.Notes);
        return new Features(
            table,
            featurizer,
            featurizerOptions.OutputColumnName,
            featurizerOptions.ExampleWeightColumnName
        )
        {
            Label = label is null ? null : file.FindColumn(label),
            Missing = line.GetValue(_missing) ?? default,
            ColumnWeights = columnWeights,
        };
    }

    /// <summary>A list is split at commas, unless the whole of it is a column's name.</summary>
    private static string[] Names(ParseResult line, Option<string[]> option, TableFile file) =>
        [
            .. (line.GetValue(option) ?? [])
                .SelectMany(list =>
                    file.Schema.GetColumnOrNull(list) is not null
                        ? [list]
                        : list.Split(',', StringSplitOptions.TrimEntries)
                )
                .Select(file.FindColumn),
        ];

    private ColumnOptions ColumnOptions(ParseResult line, TableFile file, string? label)
    {
        var options = new ColumnOptions
        {
            Include = Names(line, _columns, file),
            Ignore = Names(line, _ignore, file),
            Label = label,
            Weight = line.GetValue(_weight),
            TextFolding = line.GetValue(_caseSensitive) ? TextFolding.All & ~TextFolding.Case : TextFolding.All,
        };
        if (line.GetValue(_missingValues) is { Length: > 0 } lists)
            options.MissingValues =
            [
                .. lists.SelectMany(list => list.Split(',', StringSplitOptions.RemoveEmptyEntries)),
            ];

        void Give(string name, ColumnRole role)
        {
            if (!options.Roles.TryAdd(name, role) && options.Roles[name] != role)
                throw new UsageException($"Column '{name}' is given two roles.");
        }

        Array.ForEach(Names(line, _categorical, file), name => Give(name, ColumnRole.Categorical));
        Array.ForEach(Names(line, _numeric, file), name => Give(name, ColumnRole.Numeric));
        foreach (string[] order in (line.GetValue(_order) ?? []).Select(order => order.Split('=', 2)))
        {
            Give(file.FindColumn(order[0]), ColumnRole.Ordered);
            if (order is [var name, var levels])
                options.Orders[name] = levels.Split(',', StringSplitOptions.TrimEntries);
        }

        return options;
    }

    private Dictionary<string, double> ColumnWeights(ParseResult line, TableFile file)
    {
        Dictionary<string, double> weights = [];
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
            weights[file.FindColumn(pair[..sign])] = weight;
        }

        return weights;
    }
}
