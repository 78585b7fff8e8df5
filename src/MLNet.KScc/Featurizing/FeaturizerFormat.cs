using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.Storage;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// The saved form of a <see cref="CategoricalToKeyTransformer"/>. See docs/reference/model-format.md.
/// </summary>
internal static class FeaturizerFormat
{
    public static byte[] Write(CategoricalToKeyTransformer featurizer)
    {
        var columns = featurizer.Columns;
        var writer = new PayloadWriter();
        writer.Text(featurizer.OutputName);
        writer.Int((int)featurizer.TextFolding);
        writer.List(featurizer.MissingValues, writer.Text);
        writer.List(columns, column =>
        {
            writer.Text(column.Name);
            writer.Int((int)column.Role);
            writer.Flag(column.IsOrdered);
            writer.List(column.Categories, writer.Text);
            writer.List(column.Cuts, writer.Number);
            writer.Int(column.MergedSpellings);
            writer.Number(column.MissingCount);
            writer.List(column.Rules.MissingValues, writer.Text);
            writer.Int((int)column.Rules.Pooling);
            writer.Flag(column.Rules.IsTickBox);
            if (column.Rules.Block is var (number, points))
            {
                writer.Int(number);
                writer.Int(points);
            }

            if (column.Rules.Question is not { } question)
                return;
            writer.Text(question);
            writer.Text(column.Rules.Tick);
        });
        writer.Int(featurizer.FormatVersion);
        foreach (var column in columns)
        {
            writer.Flag(column.Range is not null);
            if (column.Range is not var (least, greatest))
                continue;
            writer.Number(least);
            writer.Number(greatest);
        }

        writer.List(Enumerable.Range(0, columns.Count).Where(j => columns[j].Origin is not null).ToArray(), j =>
        {
            var (vector, slot, size) = columns[j].Origin!;
            writer.Int(j);
            writer.Text(vector);
            writer.Int(size);
            writer.Int(slot);
        });
        foreach (var style in columns.Select(column => column.Style))
        {
            writer.Flag(style is not null);
            if (style is null)
                continue;
            writer.Flag(style.DecimalComma);
            writer.Text(style.Unit);
            writer.Flag(style.SkipsText);
        }

        WriteRows(writer, featurizer.Rows);
        writer.List(featurizer.Layout.Joins, names => writer.List(names, writer.Text));
        foreach (var column in columns)
        {
            writer.Format(column.Format);
            writer.Flag(column.IsSibling);
            writer.Int((int)column.Selection);
        }

        writer.List(featurizer.Variables, variable => WriteVariable(writer, variable));
        return writer.Finish();
    }

    public static CategoricalToKeyTransformer Read(IHostEnvironment environment, byte[] payload)
    {
        var reader = new PayloadReader(payload);
        string output = reader.Name();
        var rules = new TextRules(
            (TextFolding)reader.Int(0, (int)TextFolding.All, "the text folding"),
            reader.List(0, int.MaxValue, "missing values", reader.Text).AsReadOnly()
        );
        var columns = reader.List(1, Limits.Columns, "columns", () => ReadColumn(reader));
        PayloadReader.CheckDistinct([.. columns.Select(column => column.Name)], "a column");

        // Files of format version 1, and the earliest files of version 2, end here. Later files have more fields.
        int fittedUnder = reader.Version;
        if (reader.HasTail)
        {
            fittedUnder = reader.Int(1, reader.Version, "the version of the fit");
            foreach (var column in columns)
                column.Range = reader.Flag("the mark of a range") ? ReadRange(reader) : null;
            reader.List(0, columns.Length, "slots", () =>
                columns[reader.Int(0, columns.Length - 1, "a slot's column")].Origin = ReadOrigin(reader)
            );
        }

        foreach (var column in reader.Version > 2 ? columns : [])
        {
            if (reader.Flag("the mark of a number style"))
                column.Style = new(
                    reader.Flag("a decimal mark"),
                    reader.Text(),
                    reader.Flag("the mark of skipped text")
                );
        }

        var rows = reader.Version > 2 ? ReadRows(reader) : new([], null);
        string[][] joins =
            reader.Version > 2
                ? reader.List(0, columns.Length, "joins", () =>
                    reader.List(2, columns.Length, "joined columns", reader.Name)
                )
                : [];
        PayloadReader.Check(
            joins.SelectMany(names => names).All(name => columns.Any(column => column.Name == name)),
            "a joined column is missing"
        );
        foreach (var column in columns)
        {
            column.Format =
                reader.Version >= 4 ? reader.Format() : column.DeclaredFormat() ?? AnswerFormat.Of(column.Categories);
            column.IsSibling = reader.Version >= 4 && reader.Flag("the mark of a sibling box");
            column.Selection = reader.Version >= 4 ? reader.Choice<Selection>("a column's selection") : Selection.Named;
            PayloadReader.Check(
                column.Role != ColumnRole.Ranking || column.Format.Points.Length == column.Categories.Count,
                "a ranking's places and options disagree"
            );
        }

        var variables =
            reader.Version >= 4 ? reader.List(0, int.MaxValue, "variables", () => ReadVariable(reader)) : [];
        PayloadReader.CheckDistinct([.. variables.Select(variable => variable.Column)], "a variable");
        rows = SourceVariable.Attach(variables, columns, rows);
        reader.Finish();
        return new(environment, output, rules, columns, rows, notices: [], formatVersion: fittedUnder, joins: joins);
    }

    private static void WriteVariable(PayloadWriter writer, SourceVariable variable)
    {
        writer.Text(variable.Column);
        writer.Text(variable.Name);
        writer.List(variable.Codes, one =>
        {
            writer.Text(one.Code);
            writer.Text(one.Label);
            writer.Text(one.Cell);
        });
        writer.List(variable.Parts, writer.Text);
        writer.Flag(variable.CodesAreAmounts);
    }

    private static SourceVariable ReadVariable(PayloadReader reader)
    {
        ValueCode Code() => new(reader.Text(), reader.Text(), reader.Text());
        SourceVariable variable = new(reader.Name(), reader.Name(), reader.List(0, int.MaxValue, "codes", Code))
        {
            Parts = reader.List(0, int.MaxValue, "a set's variables", reader.Name),
            CodesAreAmounts = reader.Flag("the mark of graded codes"),
        };
        PayloadReader.CheckDistinct([.. variable.Codes.Select(one => one.Code)], "a code");
        return variable;
    }

    private static void WriteRows(PayloadWriter writer, RowRules rows)
    {
        writer.List(rows.Where, condition =>
        {
            writer.Text(condition.Column);
            writer.List(condition.Values, writer.Text);
            writer.Flag(condition.IsNegated);
        });
        writer.Flag(rows.Fold is not null);
        if (rows.Fold is null)
            return;
        writer.Text(rows.Fold.By);
        writer.Text(rows.Fold.Recipe);
    }

    private static RowRules ReadRows(PayloadReader reader) =>
        new(
            reader.List(0, int.MaxValue, "conditions", () =>
                new RowCondition(
                    reader.Name(),
                    reader.List(1, int.MaxValue, "a condition's values", reader.Text),
                    reader.Flag("the mark of a negation")
                )
            ),
            reader.Flag("the mark of folded rows") ? new RowFold(reader.Name(), reader.Text()) : null
        );

    private static SlotOrigin ReadOrigin(PayloadReader reader)
    {
        string vector = reader.Name();
        int size = reader.Int(1, int.MaxValue, "a vector's size");
        return new(vector, reader.Int(0, size - 1, "a slot"), size);
    }

    private static (double, double) ReadRange(PayloadReader reader)
    {
        double least = reader.Number(double.MinValue, double.MaxValue, "a least value");
        return (least, reader.Number(least, double.MaxValue, "a greatest value"));
    }

    private static CategoricalColumn ReadColumn(PayloadReader reader)
    {
        string name = reader.Name();
        var role = reader.Choice<ColumnRole>("a column's role");
        bool ordered = reader.Flag("a column's order");
        string[] categories = reader.List(0, ordered ? Limits.OrderedLevels : int.MaxValue, "categories", reader.Text);
        PayloadReader.CheckDistinct([.. categories, KeySlot.Missing], "a category");
        double[] cuts = reader.List(0, Limits.OrderedLevels, "cuts", () =>
            reader.Number(double.MinValue, double.MaxValue, "a cut")
        );
        PayloadReader.Check(
            cuts.Length == (role == ColumnRole.Numeric ? categories.Length - 1 : 0),
            "cuts and grades disagree"
        );
        PayloadReader.Check(cuts.Zip(cuts.Skip(1)).All(pair => pair.First < pair.Second), "cuts are out of order");
        int merged = reader.Int(0, int.MaxValue, "a count of spellings");
        double missing = reader.Number(0, double.PositiveInfinity, "a count of missing cells");
        var rules = reader.Version == 1 ? new CellRules([]) : ReadRules(reader);
        if (role == ColumnRole.Relative)
        {
            PayloadReader.Check(reader.Version > 2, "a column's role is unknown");
            rules = rules with
            {
                Block = new(
                    reader.Int(0, Limits.Columns, "a block"),
                    reader.Int(2, categories.Length, "a scale's points")
                ),
            };
        }

        PayloadReader.Check(
            rules.Pooling == Pooling.None
                || (role is ColumnRole.Categorical or ColumnRole.Multi && categories is [.., WriteIns.Pool]),
            "a column has no pool for its write-ins"
        );
        PayloadReader.Check(
            !rules.IsTickBox || (role == ColumnRole.Categorical && categories.SequenceEqual(CellRules.Ticks)),
            "a tick box has other categories"
        );
        PayloadReader.Check(
            !ColumnRoles.IsList(role) || (categories.Length > 0 && !ordered),
            "a list has no options"
        );
        return new CategoricalColumn(name, role, categories)
        {
            IsOrdered = ordered,
            Cuts = cuts.AsReadOnly(),
            MergedSpellings = merged,
            MissingCount = missing,
            Rules = rules,
        };
    }

    private static CellRules ReadRules(PayloadReader reader)
    {
        var rules = new CellRules(
            reader.List(0, int.MaxValue, "missing values", reader.Text),
            reader.Choice<Pooling>("a column's pooling")
        );
        return reader.Flag("the mark of a tick box")
            ? rules with
            {
                Question = reader.Text(),
                Tick = reader.Text(),
            }
            : rules;
    }
}
