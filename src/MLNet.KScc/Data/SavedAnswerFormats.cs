using MLNet.KScc.Storage;

namespace MLNet.KScc.Data;

/// <summary>
/// Saves and loads an <see cref="AnswerFormat"/>, which says what kind of answers a column has, such as a rating scale
/// or a tick box. The same bytes are used in saved featurizers, in saved models and in column annotations.
/// </summary>
internal static class SavedAnswerFormats
{
    public static void Format(this PayloadWriter writer, AnswerFormat format)
    {
        writer.Int((int)format.Kind);
        if (format.Bands is { } bands)
        {
            writer.List(bands.Starts, writer.Number);
            writer.Flag(bands.AreWhole);
            return;
        }

        writer.List(format.Points, writer.Text);
        writer.List(format.OffScale, answer =>
        {
            writer.Text(answer.Text);
            writer.Int((int)answer.Meaning);
        });
        writer.Text(format.Yes ?? "");
    }

    public static AnswerFormat Format(this PayloadReader reader)
    {
        var kind = reader.Choice<AnswerKind>("a column's kind");
        if (kind == AnswerKind.OwnBands)
        {
            double[] starts = reader.List(1, Limits.OrderedLevels - 1, "bands", () =>
                reader.Number(double.MinValue, double.MaxValue, "a band's start")
            );
            PayloadReader.Check(OwnBands.AreValid(starts), "bands are out of order");
            return AnswerFormat.Of(new OwnBands(starts, reader.Flag("the mark of whole numbers")));
        }

        var format = new AnswerFormat(
            kind,
            reader.List(0, Limits.OrderedLevels, "points", reader.Text),
            reader.List(0, int.MaxValue, "answers off a scale", () =>
                new OffScaleAnswer(reader.Text(), reader.Choice<AnswerMeaning>("an answer's meaning"))
            ),
            reader.Text() is [_, ..] yes ? yes : null
        );
        PayloadReader.CheckDistinct(format.Points, "a point");
        return format;
    }

    /// <summary>
    /// Infers the format of a column from its name and categories. It is for models from before file format version 4,
    /// which did not save a column's format.
    /// </summary>
    /// <param name="name">
    /// The column's name. A column that stands for one answer of a multiple-answer question has a name such as
    /// <c>drinks [tea]</c>.
    /// </param>
    /// <param name="source">The input column that it was made from.</param>
    /// <param name="answers">Its categories, without those for missing and unseen values.</param>
    /// <param name="isOrdered">Whether the categories were given an order.</param>
    /// <param name="isGraded">Whether the categories are ranges into which a numeric column was cut.</param>
    public static AnswerFormat Recover(string name, string source, string[] answers, bool isOrdered, bool isGraded) =>
        answers switch
        {
            _ when isGraded => AnswerFormat.Grades,
            _ when isOrdered => AnswerFormat.Ordered(answers),
            _ when name.StartsWith(source + " [", StringComparison.Ordinal) => AnswerFormat.Option,
            [ResultNames.Ticked] or [ResultNames.NotTicked] or [ResultNames.Ticked, ResultNames.NotTicked] =>
                AnswerFormat.TickBox,
            _ => AnswerFormat.Of(answers),
        };
}
