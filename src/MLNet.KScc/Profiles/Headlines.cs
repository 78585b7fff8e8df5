using System.Text.RegularExpressions;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>An answer, in words, to the question of a column. It may be a range of several, such as "4 or 5".</summary>
internal readonly record struct Statement(int Column, string Answer, bool IsRange = false);

/// <summary>A question in full, with its typical answers at the low and the high end of a dimension.</summary>
internal sealed record LeadingQuestion(string? Stem, string Item, string Low, string High);

/// <summary>How far the wording of questions may be shortened to make a line fit.</summary>
internal enum Cutting
{
    /// <summary>Items stay whole, and stems stay easy to read.</summary>
    StemsOnly,

    /// <summary>Both stay easy to read.</summary>
    Readable,

    /// <summary>Both can still be recognised, and stems that only help may be left out.</summary>
    Tight,
}

/// <summary>
/// Writes questions and answers in one short line, for titles and for the ends of dimensions. In a grid of questions,
/// the stem is the wording that all share ("How much do you like...") and the item is each column's own part ("pears").
/// A line has a stem only where its items need it, and then once.
/// </summary>
internal sealed partial class Headlines
{
    public const int MaxWidth = 80;

    /// <summary>Even wording that is shown in full is cut beyond this width, which is about two lines.</summary>
    private const int MaxFullWidth = 170;

    /// <summary>The least width to which an answer is cut.</summary>
    private const int MinAnswerRoom = 36;

    /// <summary>A range misleads if one of its ends is cut, so it has more room.</summary>
    private const int MinRangeRoom = 60;

    /// <summary>A question that is cut to this width can still be recognised.</summary>
    private const int TightRoom = 28;

    /// <summary>A line with one question has nothing else to leave out, so that question may be cut to this.</summary>
    private const int LastResortRoom = 18;

    /// <summary>The item of a tick box up to this wide is only a word or two, and needs its stem.</summary>
    private const int MaxBareItemWidth = 24;

    private readonly NamedColumn[] _columns;
    private readonly Questionnaire _questions;
    private readonly string[] _items;
    private readonly ILookup<string, string?> _stemsByItem;
    private readonly Lazy<Abridger> _shortItems;
    private readonly Lazy<Abridger> _shortStems;
    private readonly Dictionary<int, Abridger> _shortAnswers = [];

    public Headlines(NamedColumn[] columns, Questionnaire questions)
    {
        _columns = columns;
        _questions = questions;
        _items = [.. columns.Select((_, j) => ShortNames.OneLine($"{questions[j]}"))];
        var all = Enumerable.Range(0, columns.Length);
        var grids = all.Where(j => questions[j].Stem is not null).GroupBy(j => questions[j].Stem!).ToArray();
        foreach (var grid in grids)
            Trim([.. grid]);
        _stemsByItem = all.ToLookup(j => _items[j], j => questions[j].Stem);
        _shortItems = new(() => new(_items));
        _shortStems = new(() => new(grids.Select(grid => Topic(grid.Key))));
    }

    /// <summary>
    /// How well a column serves in a line, up to 1. Codes tell a reader nothing, "None of these" tells little, and a
    /// long question has to be cut.
    /// </summary>
    public double Clarity(int column)
    {
        string item = _items[column];
        if (Phrases.IsNoneOrOther(item))
            return 0.3;
        if (Phrases.IsCode(item))
            return 0.55;
        int width =
            ShortNames.Width(item) + _columns[column].Categories.Select(ShortNames.Width).DefaultIfEmpty().Max();
        return 1 - (0.2 * Math.Clamp((width / (double)MaxWidth) - 0.7, 0, 1));
    }

    /// <summary>About how much of a line a statement takes if its item is not cut.</summary>
    public int Width(Statement statement) =>
        ShortNames.Width(_items[statement.Column])
        + ShortNames.Width(statement.Answer)
        + (NeedsStem(statement, ifItHelps: true) ? TightRoom : 0);

    /// <summary>The statement that a column has one of some categories.</summary>
    public Statement Say(int column, int[] codes) =>
        new(
            column,
            ShortNames.OneLine(_questions.Answer(column, codes)) switch
            {
                "yes" when _columns[column].Format.IsChoice => "chosen",
                "no" when _columns[column].Format.IsChoice => "not chosen",
                _ when codes is [var only] && _columns[column].Categories[only] == KeySlot.Missing => "blank",
                var answer => Phrases.WithoutRepeatedStart(answer),
            },
            IsRange: codes.Length > 1
        );

    /// <summary>Words questions in full, each with its answers at two ends.</summary>
    public LeadingQuestion[] InFull(IEnumerable<(Statement Low, Statement High)> ends)
    {
        static string Whole(string text, Lazy<Abridger> shortened) =>
            ShortNames.Width(text) <= MaxFullWidth ? text : shortened.Value.Within(text, MaxFullWidth);
        var room = new Room(MaxFullWidth, MaxWidth, HasAllStems: true);
        HashSet<string> ranges = [];
        return
        [
            .. ends.Select(one => new LeadingQuestion(
                _questions[one.High.Column].Stem is { } stem ? Whole(Topic(stem), _shortStems) : null,
                Whole(_items[one.High.Column], _shortItems),
                Answer(one.Low, room),
                Answer(one.High, room) + NewRange(one.High, ranges)
            )),
        ];
    }

    /// <summary>Writes items with their answers. Returns null if they do not fit.</summary>
    /// <param name="statements">The items and answers.</param>
    /// <param name="cutting">How far questions may be shortened.</param>
    /// <param name="knownStem">A stem that the reader has just seen.</param>
    /// <param name="width">The greatest width of the line.</param>
    public string? Answers(
        IEnumerable<Statement> statements,
        Cutting cutting,
        string? knownStem = null,
        int width = MaxWidth
    )
    {
        // Items with the same answer share it, but two lone questions read better apart.
        bool MayShare(int j) => IsListable(j) && (_questions[j].Stem is not null || statements.Count() > 2);
        string Line(Room room, HashSet<string>? ranges)
        {
            string Said(IEnumerable<Statement> same) =>
                $"{ShortNames.Lead(List(same, room))} {Answer(same.First(), room)}{NewRange(same.First(), ranges)}";
            string Clause(IEnumerable<Statement> ofStem) =>
                string.Join(
                    "; ",
                    ofStem.GroupBy(one => (one.Answer, MayShare(one.Column) ? -1 : one.Column)).Select(Said)
                );
            return UnderStems(statements, room, knownStem, Clause);
        }

        // The ranges of ratings take only room that is left over.
        return Fit(LeastRoom(cutting, statements), cutting, width, room =>
            Line(room, []) is var ranged && ShortNames.Width(ranged) <= width ? ranged : Line(room, null)
        );
    }

    /// <summary>
    /// Writes items without their answers, like <see cref="Answers"/>. Those that <paramref name="isOpposed"/> picks
    /// come after "vs.".
    /// </summary>
    public string? Questions(IEnumerable<Statement> statements, Cutting cutting, Func<Statement, bool> isOpposed)
    {
        string Clause(IEnumerable<Statement> ofStem, Room room) =>
            string.Join(" vs. ", ofStem.OrderBy(isOpposed).GroupBy(isOpposed).Select(side => List(side, room)));
        return Fit(LeastRoom(cutting, statements), cutting, MaxWidth, room =>
            UnderStems(statements, room, null, ofStem => Clause(ofStem, room))
        );
    }

    [GeneratedRegex(@"^[-+]?\d+( (or|to) [-+]?\d+)?$")]
    private static partial Regex BareNumbers();

    private static string Topic(string stem) => ShortNames.OneLine(QuestionStems.WithoutInstructions(stem));

    private static int LeastRoom(Cutting cutting, IEnumerable<Statement> statements) =>
        cutting != Cutting.Tight ? Abridger.ReadableRoom
        : statements.Count() > 1 ? TightRoom
        : LastResortRoom;

    /// <summary>The line that fits with the most room for each question, found by bisection.</summary>
    private static string? Fit(int leastRoom, Cutting cutting, int width, Func<Room, string> write)
    {
        string? Try(int room, bool hasAllStems)
        {
            string line = write(new(room, cutting == Cutting.StemsOnly ? int.MaxValue : room, hasAllStems));
            return ShortNames.Width(line) <= width ? line : null;
        }

        string? Widest(bool hasAllStems)
        {
            if (Try(MaxWidth, hasAllStems) is { } whole)
                return whole;
            int fits = leastRoom;
            string? best = Try(fits, hasAllStems);
            for (int fails = MaxWidth; best is not null && fails - fits > 1;)
            {
                int room = (fits + fails) / 2;
                if (Try(room, hasAllStems) is { } line)
                    (fits, best) = (room, line);
                else
                    fails = room;
            }

            return best;
        }

        return Widest(hasAllStems: true) ?? (cutting == Cutting.Tight ? Widest(hasAllStems: false) : null);
    }

    /// <summary>
    /// Removes a start such as "Brand: " that all items of a grid have, and codes that the stem replaces.
    /// </summary>
    private void Trim(int[] grid)
    {
        string first = _items[grid[0]];
        string start = first[..(first.IndexOf(": ", StringComparison.Ordinal) + 1)] + " ";
        if (grid.Length > 1 && grid.All(j => _items[j].StartsWith(start, StringComparison.Ordinal)))
            Array.ForEach(grid, j => _items[j] = _items[j][start.Length..]);
        if (grid.DistinctBy(j => Phrases.WithoutCode(_items[j])).Count() == grid.Length)
            Array.ForEach(grid, j => _items[j] = Phrases.WithoutCode(_items[j]));
    }

    /// <summary>Items without a stem come first, or they would seem to stand under the stem before them.</summary>
    private string UnderStems(
        IEnumerable<Statement> statements,
        Room room,
        string? knownStem,
        Func<IEnumerable<Statement>, string> clause
    )
    {
        var byStem = statements.ToLookup(one => _questions[one.Column].Stem);
        string? Shown(string? stem) =>
            stem != knownStem && byStem[stem].Any(one => NeedsStem(one, room.HasAllStems)) ? stem : null;
        string Lead(string? stem) =>
            stem is null ? "" : ShortNames.Lead(_shortStems.Value.Within(Topic(stem), room.OfStem)) + " ";
        var clauses = statements.GroupBy(one => Shown(_questions[one.Column].Stem)).OrderBy(own => own.Key is not null);
        return string.Join("; ", clauses.Select(own => Lead(own.Key) + clause(own)));
    }

    /// <summary>
    /// A statement misleads without its stem if the stem has a negation, or if another question has the same item. The
    /// stem also helps with an answer such as "4" or "a lot", and with a tick of a word or two.
    /// </summary>
    private bool NeedsStem(Statement statement, bool ifItHelps)
    {
        string item = _items[statement.Column];
        if (_questions[statement.Column].Stem is not { } stem)
            return false;
        if (Phrases.IsNegated(stem) || _stemsByItem[item].Any(other => other != stem))
            return true;
        bool isClear = _columns[statement.Column].Format.IsChoice
            ? ShortNames.Width(item) > MaxBareItemWidth
            : Phrases.NamesItsScale(statement.Answer);
        return ifItHelps && !isClear;
    }

    /// <summary>Whether an item can be told from its neighbours in a list with commas.</summary>
    private bool IsListable(int column) => !_items[column].AsSpan().ContainsAny(",?？");

    private string List(IEnumerable<Statement> statements, Room room) =>
        string.Join(
            statements.All(one => IsListable(one.Column)) ? ", " : " / ",
            statements.Select(one => WithoutFullStop(_shortItems.Value.Within(_items[one.Column], room.OfItem)))
        );

    /// <summary>The dots of a cut, and of an abbreviation such as "U.S.", stay.</summary>
    private static string WithoutFullStop(string text) =>
        text is [.., not '.', _, '.' or '。' or ':'] ? text[..^1] : text;

    private string Answer(Statement statement, Room room)
    {
        int j = statement.Column;
        int width = Math.Max(statement.IsRange ? MinRangeRoom : MinAnswerRoom, room.OfItem);
        if (ShortNames.Width(statement.Answer) <= width)
            return WithoutFullStop(statement.Answer);
        if (!_shortAnswers.TryGetValue(j, out var answers))
            _shortAnswers[j] = answers = new(_columns[j].Categories.Select((_, code) => Say(j, [code]).Answer));
        return WithoutFullStop(answers.Within(statement.Answer, width));
    }

    /// <summary>
    /// Words such as " (of 1 to 10)" to follow a rating in bare numbers. They are empty for other answers, and unless
    /// they can be added to the ranges that were <paramref name="shown"/> before.
    /// </summary>
    private string NewRange(Statement statement, HashSet<string>? shown)
    {
        int j = statement.Column;
        if (shown is null || !BareNumbers().IsMatch(statement.Answer) || _columns[j].Grades.Length > 1)
            return "";
        string[] points = Array.ConvertAll(_questions.Scale(j), code => _questions.Answer(j, code));
        if (points is not [var least, _, .., var most] || !points.All(BareNumbers().IsMatch))
            return "";
        string range = $" (of {least} to {most})";
        return shown.Add(range) ? range : "";
    }

    /// <summary>The widths allowed for each stem and each item, and whether stems that only help are shown.</summary>
    private readonly record struct Room(int OfStem, int OfItem, bool HasAllStems);
}
