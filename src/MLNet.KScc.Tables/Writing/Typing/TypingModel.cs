namespace MLNet.KScc.Tables.Writing;

/// <summary>What a workbook needs to know of a model in order to assign people to its clusters.</summary>
/// <param name="Card">The points that each answer gives each cluster.</param>
/// <param name="Columns">The model's columns that the workbook asks for.</param>
/// <param name="Normalising">Which differences in spelling, such as letter case or spacing, the model ignores.</param>
/// <param name="Names">The clusters' titles.</param>
internal sealed record TypingModel(ScoreCard Card, ScoreCardColumn[] Columns, TextFolding Normalising, string[] Names);
