using System.Text.Json;
using System.Text.Json.Serialization;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// How a column's value is computed when a person's several rows are folded (combined) into one row. The members' names
/// are saved in models.
/// </summary>
internal enum FoldRule
{
    /// <summary>The first value that is not blank.</summary>
    First,

    /// <summary>The mean of the numbers.</summary>
    Mean,

    /// <summary>Whether any of the rows has a given value.</summary>
    Has,

    /// <summary>The number of rows.</summary>
    Count,

    /// <summary>The answer to a given question, as typed. Several answers are joined with semicolons.</summary>
    Answer,

    /// <summary>
    /// The answer to a given question, as typed. Several numbers become their mean, in the same notation.
    /// </summary>
    MeanAnswer,

    /// <summary>
    /// The mean of the numbers that answer a given question. Unlike a typed answer, it is always a number.
    /// </summary>
    Amount,

    /// <summary>
    /// For a column that a row filter tests: the cell of the first row that meets the filter, or else of the first row.
    /// </summary>
    Tested,
}

/// <summary>One column of a folded table.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Column">The file's column that it comes from.</param>
/// <param name="Rule">How it is computed from that column.</param>
/// <param name="Value">The value for <see cref="FoldRule.Has"/>, or the question whose answers it holds.</param>
/// <param name="Answers">How a question's answers are read. It is null in models saved in format version 3.</param>
internal sealed record FoldStep(
    string Name,
    string Column,
    FoldRule Rule,
    string Value = "",
    FoldSource? Answers = null
);

/// <summary>How one of the file's columns is read.</summary>
/// <param name="MissingValues">The texts that mean a missing cell.</param>
/// <param name="Style">How it writes numbers, if it holds amounts.</param>
/// <param name="IsList">Whether its cells list several answers.</param>
internal sealed record FoldSource(string[] MissingValues, NumberStyle? Style, bool IsList = false)
{
    /// <summary>
    /// For a numeric column whose cells are value labels, as in SPSS files, the number that each label stands for.
    /// </summary>
    public Dictionary<string, double>? Codes { get; init; }

    /// <summary>
    /// The values for which reading the file records which people have them, to make yes/no columns. If null, the first
    /// distinct values that occur are tracked.
    /// </summary>
    public string[]? Tracked { get; init; }

    /// <summary>
    /// Whether every distinct cell text must be kept in memory, because each person's first value is needed.
    /// </summary>
    public bool KeepsAllTexts { get; init; }

    public double NumberOf(string cell) =>
        Codes?.TryGetValue(cell, out double code) == true ? code : Style?.Parse(cell) ?? double.NaN;

    /// <summary>The same source with the decimal mark that the user named, if they named one.</summary>
    public FoldSource WithDecimalMark(bool? decimalComma) =>
        Style is not null && decimalComma is { } comma
            ? this with { Style = Style with { DecimalComma = comma } }
            : this;
}

/// <summary>A <see cref="RowCondition"/> in a form that can be saved.</summary>
internal sealed record FoldCondition(string Column, string[] Values, bool IsNegated)
{
    /// <summary>
    /// Whether rows that fail the condition are dropped before folding. That is so if its column varies among a
    /// person's rows. Otherwise every person gets a folded row, and the featurizer applies the condition later to a
    /// <see cref="FoldRule.Tested"/> column. It is null in models of format version 3, which never drop rows.
    /// </summary>
    public bool? DropsRows { get; init; }

    public RowCondition ToRowCondition() => new(Column, Values, IsNegated);
}

/// <summary>
/// All that is needed to fold a file, so that another file can be folded alike. Its JSON is the recipe that a model
/// saves; see docs/reference/model-format.md.
/// </summary>
/// <param name="By">The column that names the person.</param>
/// <param name="Question">The column of questions, if the file has one row for each answer.</param>
/// <param name="Answer">The column of answers in such a file.</param>
/// <param name="Normalising">Which differences between values to ignore.</param>
/// <param name="MissingValues">The texts that mean a missing cell in every column of the file.</param>
/// <param name="Where">The conditions that a row must meet to count for its person.</param>
/// <param name="Sources">The other columns that are read, by name.</param>
/// <param name="Steps">The folded columns after the first, which is <paramref name="By"/>.</param>
internal sealed record FoldPlan(
    string By,
    string? Question,
    string? Answer,
    [property: JsonPropertyName("Folding")] TextFolding Normalising,
    string[] MissingValues,
    FoldCondition[] Where,
    Dictionary<string, FoldSource> Sources,
    FoldStep[] Steps
)
{
    /// <summary>Whether the training file had decimal commas, or null if its numbers did not show that.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The further texts that mean a missing cell in the column <see cref="Answer"/> alone.</summary>
    public string[]? MissingAnswers { get; init; }

    public static FoldPlan Parse(string recipe)
    {
        try
        {
            var plan = JsonSerializer.Deserialize(recipe, FoldJson.Default.FoldPlan);
            return
                plan is { By: not null, MissingValues: not null, Where: not null, Sources: not null, Steps: not null }
                ? plan
                : throw new JsonException("A part is missing.");
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"The model's recipe for folding rows is damaged: {error.Message}", error);
        }
    }

    /// <summary>
    /// A copy of the plan that makes only the given output columns (steps), and reads no more from the file than they
    /// need.
    /// </summary>
    /// <param name="steps">The steps.</param>
    /// <param name="decimalComma">The mark to read numbers with, if it is not that of the fitted file.</param>
    public FoldPlan WithSteps(FoldStep[] steps, bool? decimalComma = null)
    {
        var uses = steps.Where(step => step.Rule != FoldRule.Tested).ToLookup(step => step.Column);
        FoldSource Narrowed(string name) =>
            Sources[name].WithDecimalMark(decimalComma) with
            {
                Tracked = [.. uses[name].Where(step => step.Rule == FoldRule.Has).Select(step => step.Value)],
                KeepsAllTexts = uses[name].Any(step => step.Rule == FoldRule.First),
            };
        return this with
        {
            Sources = Sources.Keys.Where(uses.Contains).ToDictionary(name => name, Narrowed),
            Steps = [.. steps.Select(step => step with { Answers = step.Answers?.WithDecimalMark(decimalComma) })],
        };
    }

    public string ToJson() => JsonSerializer.Serialize(this, FoldJson.Default.FoldPlan);
}

[JsonSourceGenerationOptions(UseStringEnumConverter = true)]
[JsonSerializable(typeof(FoldPlan))]
internal sealed partial class FoldJson : JsonSerializerContext;
