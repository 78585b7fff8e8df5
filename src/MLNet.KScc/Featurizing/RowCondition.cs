using System.ComponentModel;
using MLNet.KScc.Featurizing;

namespace MLNet.KScc;

/// <summary>
/// A condition that a row must meet in order to be clustered: its cell in one column must have one of the given values
/// or, if the condition is negated, none of them.
/// </summary>
/// <param name="column">The input column. It need not be clustered.</param>
/// <param name="values">
/// The values. They are matched against cells by the same rules as categories are. A text that means a missing cell
/// matches every blank.
/// </param>
/// <param name="isNegated">Whether the cell must have none of the values.</param>
public sealed class RowCondition(string column, IEnumerable<string> values, bool isNegated = false)
{
    /// <summary>The input column.</summary>
    public string Column { get; } = column ?? throw new ArgumentNullException(nameof(column));

    /// <summary>The values, of which there is at least one.</summary>
    public IReadOnlyList<string> Values { get; } =
        values?.Select(value => value ?? "").ToArray() is [_, ..] given
            ? given.AsReadOnly()
            : throw new ArgumentException($"The condition on column {CellText.Name(column)} has no values.");

    /// <summary>Whether the cell must have none of the values.</summary>
    public bool IsNegated => isNegated;

    /// <summary>
    /// Makes a function that tells whether a cell meets the condition, as a featurizer would decide it.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Func<string, bool> CreateTest(TextFolding folding, IReadOnlyList<string> missingValues)
    {
        var test = new ConditionEncoder(this, new TextRules(folding, missingValues));
        return cell => test.HoldsFor[test.Encoder.Encode(cell)];
    }

    /// <summary>The condition as <c>--where</c> takes it, such as <c>region=north,south</c>.</summary>
    public override string ToString() => $"{Column}{(IsNegated ? "!=" : "=")}{string.Join(',', Values)}";
}
