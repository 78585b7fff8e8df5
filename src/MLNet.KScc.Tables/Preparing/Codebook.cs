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
    /// The columns of a codebook file, each as the list of header names that it may have. The last column is optional.
    /// </summary>
    public static readonly string[][] Fields =
    [
        ["column", "variable", "name"],
        ["value", "code", "category"],
        ["label", "words", "text"],
        ["question", "stem"],
    ];

    /// <summary>
    /// In a codebook's "question" column, this text says that a column belongs to no grid, and so has no stem.
    /// </summary>
    private const string NoStem = "-";

    private readonly Dictionary<string, Entry> _entries = [];

    /// <param name="file">The table.</param>
    /// <param name="path">The codebook, or null for none.</param>
    /// <param name="notes">Receives a notice if some lines of the codebook name no column of the table.</param>
    public Codebook(TableSource file, string? path, NoteList notes)
    {
        foreach (var (heading, question) in file.Headings.Zip(QuestionsOf(file.Headings)))
            _entries[heading.Name] = new Entry(heading, question.Item) { Stem = question.Stem };
        if (path is not null)
            Apply(file, path, notes);
    }

    public KSccQuestion this[string column] => _entries[column].ToQuestion();

    /// <summary>Each column's stem and item as the file's header shows them, before any codebook.</summary>
    public static KSccQuestion[] QuestionsOf(Heading[] headings) =>
        QuestionStems.Split(
            Array.ConvertAll(headings, heading => heading.Name),
            j => headings[j].Question ?? (headings[j].Declared.Set is { AreTickBoxes: true } set ? set.Question : null)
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
                && plan.Decision.Role is not (ColumnRole.Multi or ColumnRole.Ranking)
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

    /// <summary>A codebook's lines: the number of each, and its cells in the order of <see cref="Fields"/>.</summary>
    private static List<(long Line, string[] Cells)> Read(string path, CancellationToken cancellation)
    {
        if (!File.Exists(path))
            throw new FileNotFoundException($"There is no codebook '{path}'.", path);
        try
        {
            var book = new TableSource(path, new() { SkipRows = 0, HeaderRows = 1, CancellationToken = cancellation });
            int[] places = Array.ConvertAll(Fields, names =>
                names
                    .Select(name =>
                        Array.FindIndex(book.Headings, heading =>
                            heading.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
                        )
                    )
                    .FirstOrDefault(place => place >= 0, -1)
            );
            if (places[0] < 0 || places[2] < 0)
                throw new InvalidDataException(
                    "Its first line must name the columns 'column' and 'label', and for codes 'value'."
                );
            List<(long, string[])> lines = [];
            using var rows = book.ReadRows();
            while (rows.Read())
                lines.Add(
                    (rows.Line, Array.ConvertAll(places, place => place < 0 ? "" : AsTyped(rows[place].ToString())))
                );
            return lines;
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"Cannot read the codebook '{path}'. {error.Message}", error);
        }
    }

    private static string AsTyped(string cell) => FormulaGuard.Remove(cell).Trim().ToString();

    private void Apply(TableSource file, string path, NoteList notes)
    {
        List<string> strays = [];
        Dictionary<(string Column, string Value), (string Label, long Line)> said = [];
        var lines = Read(path, file.Options.CancellationToken).FindAll(line => line.Cells.Any(cell => cell != ""));
        foreach (var (line, cells) in lines)
        {
            string selection = cells[0],
                value = cells[1],
                label = ShortNames.OneLine(cells[2]),
                stem = cells[3];
            if (selection == "")
                throw new InvalidDataException($"Line {line} of the codebook '{path}' names no column.");
            if (
                label != ""
                && !said.TryAdd((selection, value), (label, line))
                && said[(selection, value)] is var earlier
                && earlier.Label != label
            )
                throw new InvalidDataException(
                    $"Lines {earlier.Line} and {line} of the codebook '{path}' give {(value == "" ? "" : $"the value {CellText.Quote(value)} of ")}"
                        + $"{CellText.Name(selection)} two labels."
                );
            string[] columns = [.. file.Finder.NamesIn(selection)];
            if (columns is [])
                strays.Add(selection);
            foreach (string column in columns)
                _entries[column].Take(value, label, stem, isOneOfSeveral: columns.Length > 1);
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

        if (strays.Count > 0 && strays.Count == lines.Count)
            throw new InvalidDataException(
                $"The codebook '{path}' names no column of this file. Its first is {CellText.Name(strays[0])}."
            );
        if (strays.Count > 0)
            notes.Add(
                NoticeKind.UnusedLabels,
                $"The codebook has labels for {new NameList(strays).Of([.. strays.Distinct()])}, which the file lacks."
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
