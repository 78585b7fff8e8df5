using Microsoft.ML;

namespace MLNet.KScc.Data;

/// <summary>Carries the featurizer's questions to the trainer, in an annotation of the key vector.</summary>
internal static class QuestionNotes
{
    /// <summary>
    /// For each question its column, stem, item, label and number of answers, and then each value and its words.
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
        {
            questions.Add(Read(texts.Dequeue, Answers));
        }

        return [.. questions.DistinctBy(question => question.Column)];

        (string, string)[] Answers() =>
            [
                .. Enumerable
                    .Range(0, int.Parse(texts.Dequeue(), System.Globalization.CultureInfo.InvariantCulture))
                    .Select(_ => (texts.Dequeue(), texts.Dequeue())),
            ];
    }

    /// <summary>A question from its fields in order, with the empty text for a stem or a label that it lacks.</summary>
    public static KSccQuestion Read(Func<string> text, Func<(string, string)[]> answers) =>
        new(text())
        {
            Stem = text() is [_, ..] stem ? stem : null,
            Item = text(),
            Label = text() is [_, ..] label ? label : null,
            Answers = answers(),
        };
}
