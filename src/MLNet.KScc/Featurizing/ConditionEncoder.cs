using Microsoft.Data.Analysis;
using Microsoft.ML;
using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// Evaluates a <see cref="RowCondition"/> by encoding its column as if the condition's values were the column's
/// categories. A cell therefore matches a value by the same rules as it matches a category, in C#, SQL and ONNX alike.
/// </summary>
internal sealed class ConditionEncoder
{
    public ConditionEncoder(RowCondition condition, TextRules rules)
    {
        var isBlank = condition.Values.ToLookup(value => rules.IsMissing(rules.Normalising.Normalise(value)));
        string[] values = [.. isBlank[false]];
        Encoder = new(new(condition.Column, ColumnRole.Categorical, values), rules);
        bool[] isListed = [isBlank.Contains(true), .. values.Select(_ => true), false];
        Condition = condition;
        HoldsFor = Array.ConvertAll(isListed, listed => listed != condition.IsNegated);
    }

    public RowCondition Condition { get; }

    public ColumnEncoder Encoder { get; }

    /// <summary>
    /// For each category number (key) that <see cref="Encoder"/> can return, whether a cell with that key meets the
    /// condition. Key 0 is a blank, the condition's values follow, and the last key is any other value.
    /// </summary>
    public bool[] HoldsFor { get; }
}

/// <summary>All conditions of a featurizer, bound to the columns of one schema.</summary>
internal sealed class RowFilter
{
    public RowFilter(IEnumerable<ConditionEncoder> conditions, DataViewSchema schema, DataFrame? frame)
    {
        Tests = [.. conditions.Select(test => (test, new CellSource(schema, test.Condition.Column, frame)))];
        foreach (var (test, source) in Tests)
            test.Encoder.CheckType(source);
    }

    public (ConditionEncoder Test, CellSource Source)[] Tests { get; }

    public IEnumerable<DataViewSchema.Column> Columns => Tests.Select(test => test.Source.Column);

    /// <summary>
    /// Makes a function that tells whether the current row meets all conditions. It returns null if there are no
    /// conditions.
    /// </summary>
    public Func<bool>? Getter(DataViewRow row)
    {
        var cells = Array.ConvertAll(Tests, one => (one.Test.HoldsFor, Key: one.Source.Visit(row, one.Test.Encoder)));
        return cells is [] ? null : () => Array.TrueForAll(cells, cell => cell.HoldsFor[cell.Key()]);
    }
}
