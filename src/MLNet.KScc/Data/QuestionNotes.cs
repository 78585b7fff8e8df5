using Microsoft.ML;

namespace MLNet.KScc.Data;

/// <summary>
/// Carries the wording of the columns' questions from the featurizer to the trainer, in an annotation of the features
/// column.
/// </summary>
internal static class QuestionNotes
{
    /// <summary>
    /// The name of the annotation, which is a flat list of strings. Each <see cref="KSccQuestion"/> is written as its
    /// properties Column, Stem, Item and Label, then its number of answers, and then each answer's value and display
    /// text.
    /// </summary>
    private const string Annotation = "KScc.Questions";

    public static void AddQuestions(this DataViewSchema.Annotations.Builder annotations, KSccQuestion[] questions)
    {
        List<string> texts = [];
        foreach (var question in questions)
        {
            texts.AddRange([question.Column, question.Stem ?? "", question.Item, question.Label ?? ""]);
            texts.Add(CellText.Of(question.Answers.Count));
            foreach (var (value, words) in question.Answers)
                texts.AddRange([value, words]);
        }

        if (texts.Count > 0)
            annotations.AddTexts(Annotation, texts);
    }

    public static KSccQuestion[] Of(IEnumerable<DataViewSchema.Column> columns)
    {
        List<KSccQuestion> questions = [];
        var texts = new Queue<string>(columns.SelectMany(column => Columns.TextAnnotation(column, Annotation) ?? []));
        while (texts.Count > 0)
            questions.Add(Read(texts.Dequeue, Answers));

        return [.. questions.DistinctBy(question => question.Column)];

        (string, string)[] Answers() =>
            [
                .. Enumerable
                    .Range(0, int.Parse(texts.Dequeue(), System.Globalization.CultureInfo.InvariantCulture))
                    .Select(_ => (texts.Dequeue(), texts.Dequeue())),
            ];
    }

    /// <summary>
    /// Reads a question's fields in the order in which they were written. An empty stem or label stands for null.
    /// </summary>
    public static KSccQuestion Read(Func<string> text, Func<(string, string)[]> answers) =>
        new(text())
        {
            Stem = text() is [_, ..] stem ? stem : null,
            Item = text(),
            Label = text() is [_, ..] label ? label : null,
            Answers = answers(),
        };
}
