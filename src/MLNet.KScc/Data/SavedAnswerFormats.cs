using MLNet.KScc.Storage;

namespace MLNet.KScc.Data;

/// <summary>
/// Writes and reads an <see cref="AnswerFormat"/>, for the featurizer, the model and the key vector's annotation alike.
/// </summary>
internal static class SavedAnswerFormats
{
    public static void Format(this PayloadWriter writer, AnswerFormat format)
    {
        writer.Int((int)format.Kind);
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
        var format = new AnswerFormat(
            reader.Choice<AnswerKind>("a column's kind"),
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
    /// The format of a column that was saved before format version 4, which kept only the names that show it.
    /// </summary>
    /// <param name="name">The column's name. That of an option is <c>source [option]</c>.</param>
    /// <param name="source">The input column that it was made from.</param>
    /// <param name="answers">Its categories, without those for missing and unseen values.</param>
    /// <param name="isOrdered">Whether the categories were given an order.</param>
    /// <param name="isGraded">Whether they are the grades of a number.</param>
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
