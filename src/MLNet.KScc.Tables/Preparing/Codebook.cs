using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Holds the wording of each column's question. It starts from the file's header, and then applies a codebook: a table
/// from the user with labels for columns and for their values. In a grid of questions, the stem is the wording that all
/// share and the item is each column's own part.
/// </summary>
internal sealed class Codebook
{
    /// <summary>
    /// In a codebook's "question" column, this text says that a column belongs to no grid, and so has no stem.
    /// </summary>
    private const string NoStem = "-";

    private readonly Dictionary<string, Entry> _entries = [];

    /// <param name="file">The table.</param>
    /// <param name="book">The codebook.</param>
    /// <param name="notes">Receives a notice if some lines of the codebook name no column of the table.</param>
    public Codebook(TableSource file, CodebookFile book, NoteList notes)
    {
        foreach (var (heading, question) in file.Headings.Zip(QuestionsOf(file.Headings)))
            _entries[heading.Name] = new Entry(heading, question.Item) { Stem = question.Stem };
        Apply(file, book, notes);
    }

    public KSccQuestion this[string column] => _entries[column].ToQuestion();

    /// <summary>Each column's stem and item as the file's header shows them, before any codebook.</summary>
    public static KSccQuestion[] QuestionsOf(Heading[] headings) =>
        QuestionStems.Split(Array.ConvertAll(headings, heading => heading.Name), j =>
            headings[j].Question ?? (headings[j].Declared.Set is { AreTickBoxes: true } set ? set.Question : null)
        );

    /// <summary>
    /// The questions of the given columns, leaving out any that has no stem, label or value labels to add.
    /// </summary>
    public KSccQuestion[] Of(IEnumerable<string> columns) =>
        [
            .. columns
                .Select(column => this[column])
                .Where(question => (question.Stem ?? question.Label) is not null || question.Answers.Count > 0),
        ];

    /// <summary>
    /// Warns of each column in which none of the codebook's labelled values occurs. It is normal for only some to
    /// occur.
    /// </summary>
    public void NoteUnusedWords(IEnumerable<ColumnPlan> plans, LoadedColumns loaded)
    {
        static string Plain(string text) =>
            CellText.TryParse(text, out double number) ? CellText.Of(number) : text.Trim().ToUpperInvariant();
        string[] missed =
        [
            .. from plan in plans
            where
                plan is { IsUsed: true, Decision.Question: null }
                && !plan.Decision.IsList
                && _entries[plan.Name].Values.Count > 0
            where
                plan.Decision!.Role == ColumnRole.Numeric
                || !loaded[plan.Name]
                    .Categories()
                    .Select(one => Plain(one.Text))
                    .Intersect(_entries[plan.Name].Values.Select(Plain))
                    .Any()
            select plan.Name,
        ];
        if (missed.Length > 0)
            loaded.Notes.Add(
                NoticeKind.UnusedLabels,
                $"The codebook's words for the values of {loaded.Notes.Names.Of(missed)} fit none of the categories there. A number that is cut into grades takes none.",
                missed
            );
    }

    private void Apply(TableSource file, CodebookFile book, NoteList notes)
    {
        List<CodebookLine> unmatched = [];
        foreach (var line in book.Lines)
        {
            string[] columns = [.. file.Finder.NamesIn(line.Column)];
            if (columns is [])
                unmatched.Add(line);
            foreach (string column in columns)
                _entries[column].Take(line.Value, line.Label, line.Question, isOneOfSeveral: columns.Length > 1);
        }

        // If two columns under one stem were given the same label, add each one's item so that they can be told apart.
        foreach (
            var same in _entries
                .Where(entry => entry.Value.Label is not null)
                .GroupBy(entry => (entry.Value.Stem, entry.Value.Label))
                .Where(same => same.Count() > 1)
                .ToArray()
        )
        {
            foreach (var (_, entry) in same)
                entry.Label = $"{entry.Label} ({entry.ToQuestion().Item})";
        }

        if (unmatched.Count > 0 && unmatched.Count == book.Lines.Length)
            throw new InvalidDataException(
                $"The codebook '{book.Path}' names no column of this file. "
                    + $"Its first is {CellText.Name(unmatched[0].Column)}."
            );

        // It is no loss if the file lacks a column that the rules left out anyway.
        unmatched.RemoveAll(line => line is { Role: SheetWords.Ignore, GivenRole: "" });
        string[] strays = [.. unmatched.Select(line => line.Column)];
        string what = unmatched.Exists(line => line.GivenRole + line.GivenKind != "") ? "lines" : "labels";
        if (strays.Length > 0)
            notes.Add(
                NoticeKind.UnusedLabels,
                $"The codebook has {what} for {new NameList(strays).Of([.. strays.Distinct()])}, which the file lacks."
            );
        foreach (string field in book.ForeignFields)
            notes.Add(
                NoticeKind.UnusedLabels,
                $"Skipped the codebook's column '{field}', since it does not hold what a column sheet has there."
            );
    }

    /// <summary>One column's question while the codebook is read.</summary>
    private sealed class Entry(Heading heading, string item)
    {
        /// <summary>
        /// The value labels that the data file declares are kept because they give the order of the answers. If there
        /// are more than this many, they are a classification, such as of occupations, and are not kept.
        /// </summary>
        private const int MaxDeclaredLabels = 100;

        private readonly Dictionary<string, string> _words = [];

        public string? Label { get; set; }

        /// <summary>The column's values to which the codebook gives a label.</summary>
        public Dictionary<string, string>.KeyCollection Values => _words.Keys;

        public string? Stem { get; set; }

        /// <summary>
        /// Applies one line of the codebook. If the line selects several columns, its label becomes their stem.
        /// </summary>
        public void Take(string value, string label, string stem, bool isOneOfSeveral)
        {
            if (stem != "")
                Stem = stem == NoStem ? null : ShortNames.OneLine(stem);
            if (label == "")
                return;

            if (value == "" && isOneOfSeveral)
            {
                Stem = label;
            }
            else if (value == "")
            {
                Label = label;
            }
            else if (heading.IsYesOrNo && heading.FoldedFrom is not null && value is not ("no" or ResultNames.Chosen))
            {
                // Folding a person's rows into one made a yes/no column for each common value of the original column,
                // so the label of a value becomes the label of that value's column.
                Label = item.Equals(value, StringComparison.OrdinalIgnoreCase) ? label : Label;
            }
            else
            {
                // Cells of an SPSS or Stata file are read as the file's own value labels. So if the codebook names a
                // numeric code, the key is the file's label for that code.
                _words[heading.Declared.LabelOf(value) ?? value] = label;
            }
        }

        public KSccQuestion ToQuestion() =>
            new(heading.Name)
            {
                Stem = Stem,
                Item = Stem is null ? ShortNames.OneLine(heading.Name) : item,
                Label = Label,
                Answers = Values.Count + heading.Declared.ValueLabels.Count == 0 ? [] : Answers(),
            };

        private (string, string)[] Answers()
        {
            var declared = heading.Declared.ValueLabels.Count <= MaxDeclaredLabels ? heading.Declared.ValueLabels : [];
            var uses = _words.Values.ToLookup(words => words);

            // Giving two values the same label does not merge them, so each gets its value added in brackets.
            string Words(string value) =>
                !_words.TryGetValue(value, out string? given) ? value
                : uses[given].Count() > 1 ? $"{given} ({value})"
                : given;
            return [.. declared.Select(label => label.Text).Union(Values).Select(value => (value, Words(value)))];
        }
    }
}
