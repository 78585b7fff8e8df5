namespace MLNet.KScc;

/// <summary>
/// Reads a column's cells as lists of answers, such as <c>tea;coffee</c>. It finds the separator, and tells the options
/// that the form offered from the write-ins that people typed themselves. See docs/methods/columns.md.
/// </summary>
internal sealed class AnswerLists
{
    /// <summary>
    /// The characters that may separate two answers. U+250B, a dotted bar, is used by the Chinese survey platform
    /// Wenjuanxing.
    /// </summary>
    public const string Separators = ";|\n\u250b,";

    /// <summary>
    /// The control character that stands before each answer of a cell that was already split, as a <c>string[]</c> is.
    /// Nothing else separates the answers of such a cell, so they may contain any of the <see cref="Separators"/>.
    /// </summary>
    public const char ItemMark = '\u001f';

    private const int MaxOptions = 200;

    /// <summary>
    /// If a column has at most this many distinct answers, an answer that occurs once is taken for a rare option rather
    /// than a write-in. That applies only if it is the only such answer, or there are fewer rows than
    /// <see cref="MinRowsForWriteIns"/>.
    /// </summary>
    private const int MaxAnswersWithoutWriteIns = 12;

    /// <summary>In a ranking, at least this share of the filled rows list every option.</summary>
    private const double MinCompleteShare = 0.9;

    private const int MinRowsForWriteIns = 40;
    private const double MinOptionShare = 0.03;
    private const double MaxRowsRequiredOfOption = 20;

    /// <summary>
    /// Two pieces of text count as always occurring together if they do so in this share of their rows. It is below 1
    /// because a write-in may repeat part of an option.
    /// </summary>
    private const double MinCooccurrenceShare = 0.98;

    /// <summary>
    /// A marker value for the separator "comma with no space after it". With that separator, an answer may itself
    /// contain a comma followed by a space.
    /// </summary>
    private const char TightComma = '\0';

    private readonly (string[] Answers, double Rows)[] _cells;
    private readonly Dictionary<string, double> _rows = [];
    private readonly HashSet<string> _options;
    private readonly string[] _spellings;
    private readonly char _separator;

    private AnswerLists((string Text, double Rows)[] cells, TextFolding normalising, char separator, bool rejoin)
    {
        _separator = separator;
        var pieces = Array.ConvertAll(cells, cell => Split(cell.Text, separator));
        string[][] Normalised() =>
            [
                .. cells.Select(
                    (cell, i) => pieces[i].Select(piece => normalising.Normalise(cell.Text[piece].Trim())).ToArray()
                ),
            ];
        if (rejoin)
        {
            string[][] normalised = Normalised();
            var joins = Joins(normalised, Array.ConvertAll(cells, cell => cell.Rows));
            for (int i = 0; i < pieces.Length; i++)
                Rejoin(pieces[i], normalised[i], joins);
        }

        _cells = [.. Normalised().Select((answers, i) => (answers, cells[i].Rows))];
        Dictionary<string, double> spellings = [];
        for (int i = 0; i < cells.Length; i++)
        {
            foreach (string answer in _cells[i].Answers.Distinct())
                _rows[answer] = _rows.GetValueOrDefault(answer) + cells[i].Rows;
            foreach (string text in pieces[i].Select(piece => cells[i].Text[piece].Trim()))
                spellings[text] = spellings.GetValueOrDefault(text) + cells[i].Rows;
        }

        // The minimum number of rows that an answer needs to count as an option. If many answers occur only once,
        // people were typing freely, and a few will have typed the same thing by chance, so the minimum is higher.
        int once = _rows.Values.Count(rows => rows <= 1);
        double least =
            _rows.Count <= MaxAnswersWithoutWriteIns && (once < 2 || Rows(_ => true) < MinRowsForWriteIns) ? 0
            : 5 * once < _rows.Count ? 2
            : Math.Clamp(MinOptionShare * Rows(_ => true), 2, MaxRowsRequiredOfOption);
        _options =
        [
            .. _rows
                .Where(answer =>
                    answer.Value >= least && (answer.Key.Contains(" - ") || !WriteIns.IsMarked(answer.Key))
                )
                .OrderByDescending(answer => answer.Value)
                .ThenBy(answer => answer.Key, StringComparer.Ordinal)
                .Take(MaxOptions)
                .Select(answer => answer.Key),
        ];
        _spellings =
        [
            .. spellings
                .OrderByDescending(spelling => spelling.Value)
                .ThenBy(spelling => spelling.Key, StringComparer.Ordinal)
                .Select(spelling => spelling.Key)
                .DistinctBy(text => normalising.Normalise(text)),
        ];
        Options = SpellingsOf(_options, normalising);
    }

    /// <summary>The answers that were on offer, in their commonest spellings. The rest are write-ins.</summary>
    public string[] Options { get; }

    /// <summary>
    /// Whether the cells really are lists of answers. The evidence is that answers combine freely and so appear at
    /// varying positions, as the ticked boxes of a form do. In contrast, the parts of <c>Leek, Staffs</c> or
    /// <c>No, never</c> always keep the same position, and the parts of a sentence do not recur in other cells.
    /// </summary>
    private bool AreLists
    {
        get
        {
            var several = Array.FindAll(_cells, cell => cell.Answers.Length > 1);
            double all = Rows(_ => true),
                listing = several.Sum(cell => cell.Rows);
            if (
                listing < Math.Max(2, (_separator == ',' ? 0.04 : 0.02) * all)
                || _options.Sum(option => _rows[option]) < 0.7 * _rows.Values.Sum()
                || _options.Count(option => _rows[option] < 0.95 * all) < 2
                || Rows(answers => answers.Distinct().Count() < answers.Length) > 0.1 * listing
            )
                return false;

            HashSet<string> Placed(Func<string[], IEnumerable<string>> place) =>
                [.. _cells.SelectMany(cell => place(cell.Answers)).Where(_options.Contains)];
            HashSet<string> first = Placed(answers => answers.Take(1)),
                last = Placed(answers => answers.TakeLast(1)),
                later = Placed(answers => answers.Skip(1)),
                earlier = Placed(answers => answers.SkipLast(1));
            bool IsFree(string answer) =>
                (first.Contains(answer) && later.Contains(answer))
                || (last.Contains(answer) && earlier.Contains(answer));
            bool Moves(string answer) => IsFree(answer) && later.Contains(answer) && earlier.Contains(answer);

            // An answer is "free" if it is first in one cell but not in another, or likewise last. Normally most cells
            // with several answers must have two free ones. The second test is for questions where everybody gives the
            // same number of answers. There the form's first and last options never change position, so it is enough
            // for a cell to have one answer that does.
            return Rows(answers => answers.Count(IsFree) > 1) >= 0.6 * listing
                || (
                    _options.Count(Moves) > 1
                    && Rows(answers => answers.Length > 1 && answers.Any(Moves)) >= 0.7 * listing
                );
        }
    }

    /// <summary>Reads the cells as lists if they look like lists, and otherwise returns null.</summary>
    public static AnswerLists? Recognise((string Text, double Rows)[] cells, TextFolding normalising) =>
        FromArrays(cells, normalising)
        ?? SeparatorsIn(cells)
            .Select(separator => new AnswerLists(cells, normalising, separator, rejoin: separator == ','))
            .FirstOrDefault(lists => lists.AreLists);

    /// <summary>
    /// If nearly every cell lists the same options, each once, as a ranking does, returns those. Otherwise null.
    /// </summary>
    public static string[]? RankedOptions((string Text, double Rows)[] cells, TextFolding normalising)
    {
        // Complete rankings all have the same number of letters, which rules out most columns without splitting them.
        double needed = MinCompleteShare * cells.Sum(cell => cell.Rows);
        var byLength = cells.GroupBy(cell => cell.Text.Count(char.IsLetterOrDigit), cell => cell.Rows);
        if (!byLength.Any(same => same.Sum() >= needed))
            return null;

        var readings = FromArrays(cells, normalising) is { } arrays
            ? [arrays]
            : SeparatorsIn(cells).Select(separator => new AnswerLists(cells, normalising, separator, rejoin: false));
        foreach (var lists in readings)
        {
            HashSet<string> all = [.. lists._rows.Keys.Where(answer => lists._rows[answer] >= needed)];
            if (all.Count > 1 && lists.Rows(answers => answers.Length == all.Count && all.SetEquals(answers)) >= needed)
                return lists.SpellingsOf(all, normalising);
        }

        return null;
    }

    /// <summary>
    /// Reads the cells as lists even if they do not look like lists, with the most plausible separator.
    /// </summary>
    public static AnswerLists Read((string Text, double Rows)[] cells, TextFolding normalising)
    {
        if (cells.All(cell => cell.Text is [ItemMark, ..]))
            return new(cells, normalising, ItemMark, rejoin: false);
        return Recognise(cells, normalising)
            ?? SeparatorsIn(cells)
                .DefaultIfEmpty(';')
                .Select(separator => new AnswerLists(cells, normalising, separator, rejoin: false))
                .MaxBy(lists =>
                    lists.Rows(answers => answers.Length > 1) * (lists._separator is ',' or TightComma ? 0.1 : 1)
                )!;
    }

    /// <summary>The number of rows that list an answer. The answer must be given in its normalised form.</summary>
    public double RowsWith(string answer) => _rows.GetValueOrDefault(answer);

    private static AnswerLists? FromArrays((string Text, double Rows)[] cells, TextFolding normalising) =>
        ArrayText.AreArrays(cells.Select(cell => cell.Text))
            ? new(
                [.. cells.Select(cell => (string.Join('\n', ArrayText.Items(cell.Text)), cell.Rows))],
                normalising,
                '\n',
                false
            )
            : null;

    private static IEnumerable<char> SeparatorsIn((string Text, double Rows)[] cells)
    {
        double RowsSplitBy(char separator) => cells.Sum(cell => Split(cell.Text, separator).Count > 1 ? cell.Rows : 0);
        foreach (char separator in Separators.Where(mark => cells.Any(cell => cell.Text.Contains(mark))))
        {
            // A few commas without a space, among many with one, are just typing slips. Try the tight comma as a
            // separator only if it is common.
            if (separator == ',' && RowsSplitBy(TightComma) > 0.3 * RowsSplitBy(','))
                yield return TightComma;
            yield return separator;
        }
    }

    /// <summary>
    /// Splits a text, and returns the range of each answer. A separator inside parentheses does not split it, and nor
    /// does the comma in a number such as 1,000.
    /// </summary>
    private static List<Range> Split(string text, char separator)
    {
        List<Range> pieces = [];
        for (int at = 0, start = 0; at <= text.Length; at++)
        {
            bool opens = separator != ItemMark && at < text.Length && text[at] == '(';
            if (opens && text.AsSpan(at + 1).IndexOfAny('(', ')') is >= 0 and int next)
                at += text[at + 1 + next] == ')' ? next : 0;
            else if (at == text.Length || Separates(text, at, separator))
            {
                if (!text.AsSpan(start..at).IsWhiteSpace())
                    pieces.Add(start..at);
                start = at + 1;
            }
        }

        return pieces;
    }

    private static bool Separates(string text, int at, char separator) =>
        separator is not (',' or TightComma)
            ? text[at] == separator
            : text[at] == ','
                && (separator == ',' || text.AsSpan(at + 1) is not [' ', ..])
                && !(
                    at > 0
                    && char.IsAsciiDigit(text[at - 1])
                    && text.AsSpan(at + 1) is ['0' or '9', '0' or '9', '0' or '9', ..] or ['5', '0', '0', ..]
                );

    /// <summary>
    /// After the cells were split at commas, finds the pairs of neighbouring pieces that are really one option
    /// containing a comma, such as <c>Yes, at home</c> and <c>Yes, at work</c>. A pair qualifies if its left piece
    /// ("Yes") is always followed by pieces that never occur without it, or if its right piece is always preceded by
    /// such pieces.
    /// </summary>
    private static HashSet<(string, string)> Joins(string[][] cells, double[] rows)
    {
        Dictionary<string, double> singles = [];
        Dictionary<(string Left, string Right), double> pairs = [];
        foreach (var (cell, count) in cells.Zip(rows))
        {
            foreach (string piece in cell)
                singles[piece] = singles.GetValueOrDefault(piece) + count;
            foreach (var pair in cell.Zip(cell.Skip(1)))
                pairs[pair] = pairs.GetValueOrDefault(pair) + count;
        }

        // If everybody ticked an option, no other piece ever occurs without it, although they are separate options. So
        // a piece that is in every cell is not joined to its neighbours for that reason.
        IEnumerable<(string, string)> Bound(Func<(string Left, string Right), (string Own, string Other)> sides) =>
            pairs
                .Where(pair => pair.Value >= MinCooccurrenceShare * singles[sides(pair.Key).Other])
                .GroupBy(pair => sides(pair.Key).Own)
                .Where(own =>
                    own.Sum(pair => pair.Value) >= MinCooccurrenceShare * singles[own.Key]
                    && !cells.All(cell => cell.Contains(own.Key))
                )
                .SelectMany(own => own.Select(pair => pair.Key));
        return [.. Bound(pair => (pair.Left, pair.Right)), .. Bound(pair => (pair.Right, pair.Left))];
    }

    private static void Rejoin(List<Range> pieces, string[] normalised, HashSet<(string, string)> joins)
    {
        for (int p = pieces.Count - 1; p > 0; p--)
        {
            if (joins.Contains((normalised[p - 1], normalised[p])))
            {
                pieces[p - 1] = pieces[p - 1].Start..pieces[p].End;
                pieces.RemoveAt(p);
            }
        }
    }

    /// <summary>The commonest spelling of each of some normalised answers, in natural order.</summary>
    private string[] SpellingsOf(HashSet<string> answers, TextFolding normalising) =>
        [
            .. _spellings
                .Where(text => answers.Contains(normalising.Normalise(text)))
                .InNaturalOrder(text => normalising.Normalise(text)),
        ];

    private double Rows(Func<string[], bool> where) => _cells.Sum(cell => where(cell.Answers) ? cell.Rows : 0);
}
