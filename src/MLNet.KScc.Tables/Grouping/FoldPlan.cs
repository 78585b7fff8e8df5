using System.Text.Json;
using System.Text.Json.Serialization;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>How a folded column comes from a person's rows. The names are saved in models.</summary>
internal enum FoldRule
{
    /// <summary>The first value that is not blank.</summary>
    First,

    /// <summary>The mean of the numbers.</summary>
    Mean,

    /// <summary>Whether any row has one value.</summary>
    Has,

    /// <summary>The number of rows.</summary>
    Count,

    /// <summary>The answer in the row that has one question.</summary>
    Answer,

    /// <summary>The same for a question whose answers are amounts, with their mean if there are several.</summary>
    MeanAnswer,

    /// <summary>The cell of the first row that meets the conditions, or else of the first row.</summary>
    Tested,
}

/// <summary>One column of a folded table.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Column">The file's column that it comes from.</param>
/// <param name="Rule">How.</param>
/// <param name="Value">
/// The value for <see cref="FoldRule.Has"/>, or the question for <see cref="FoldRule.Answer"/>.
/// </param>
internal sealed record FoldStep(string Name, string Column, FoldRule Rule, string Value = "");

/// <summary>How one of the file's columns is read.</summary>
/// <param name="MissingValues">The texts that mean a missing cell.</param>
/// <param name="Style">How it writes numbers, if it holds amounts.</param>
/// <param name="IsList">Whether its cells list several answers.</param>
internal sealed record FoldSource(string[] MissingValues, NumberStyle? Style, bool IsList = false)
{
    /// <summary>For labelled amounts, the number that each label stands for.</summary>
    public Dictionary<string, double>? Codes { get; init; }

    public double NumberOf(string cell) =>
        Style is null ? double.NaN
        : Codes?.TryGetValue(cell, out double code) == true ? code
        : Style.Parse(cell) ?? double.NaN;
}

/// <summary>A <see cref="RowCondition"/> in a form that can be saved.</summary>
internal sealed record FoldCondition(string Column, string[] Values, bool IsNegated);

/// <summary>
/// All that is needed to fold a file, so that another file can be folded alike. Its JSON is the recipe that a model
/// saves; see docs/model-format.md.
/// </summary>
/// <param name="By">The column that names the person.</param>
/// <param name="Question">The column of questions, if the file has one row for each answer.</param>
/// <param name="Answer">The column of answers, likewise.</param>
/// <param name="Normalising">Which differences between values to pass over.</param>
/// <param name="MissingValues">The texts that mean a missing cell in the ids, the conditions and the answers.</param>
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

    public RowFold ToRowFold() => new(By, JsonSerializer.Serialize(this, FoldJson.Default.FoldPlan));
}

[JsonSourceGenerationOptions(UseStringEnumConverter = true)]
[JsonSerializable(typeof(FoldPlan))]
internal sealed partial class FoldJson : JsonSerializerContext;
