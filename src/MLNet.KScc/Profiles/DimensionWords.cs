using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Words the dimensions of a model, one after the other. A title names the leading questions. The two ends give the
/// typical answers to those, and use the room that is left for further questions.
/// </summary>
internal sealed class DimensionWords(ModelState state, Questionnaire questions, Headlines lines)
{
    private const int MaxColumnsInTitle = 4;
    private const int MaxColumnsInAll = 6;

    /// <summary>An end names the fewest answers that together do this share of the pulling towards it.</summary>
    private const double MinShareOfPull = 0.65;

    /// <summary>Answers in no order cannot be given as a range, so at most this many are listed.</summary>
    private const int MaxUnorderedAnswers = 2;

    private readonly HashSet<string> _titles = [];

    public (string Title, string Low, string High) Of(int d)
    {
        var dimension = state.Dimensions.All[d];
        List<Ends> leading = [];
        foreach (int j in Columns(d))
            leading.Add(new(Typical(dimension, j, -1, leading), Typical(dimension, j, 1, leading)));

        for (int first = 0; first < leading.Count; first++)
        {
            List<Ends> named = [];
            if (Title(leading[first..], named) is { } title && _titles.Add(title))
                return WithEnds(title, named, [.. leading.Except(named)]);
        }

        return WithEnds($"Dimension {d + 1}", [], leading);
    }

    /// <summary>
    /// The columns to speak of, by their strength and clarity. Those that go more with another dimension would make the
    /// two sound alike, so they are used only if no others are left.
    /// </summary>
    public int[] Columns(int d)
    {
        var dimension = state.Dimensions.All[d];
        double Strength(Dimension one, int j) => Math.Abs(one.Loadings[j]);
        var byOwnership = DimensionProfiles
            .Leading(dimension)
            .Where(j => Pulls(dimension, j, 1).Count > 0 && Pulls(dimension, j, -1).Count > 0)
            .OrderByDescending(j => Strength(dimension, j) * Math.Sqrt(lines.Clarity(j)))
            .ToLookup(j => state.Dimensions.All.All(other => Strength(other, j) <= Strength(dimension, j)));
        return [.. byOwnership[byOwnership.Contains(true)].Take(MaxColumnsInAll)];
    }

    /// <summary>
    /// The most typical answer to one of a dimension's <see cref="Columns"/> at an end, which is -1 or 1.
    /// </summary>
    public Statement MostTypical(int d, int column, int end) =>
        lines.Say(column, [Pulls(state.Dimensions.All[d], column, end).MaxBy(answer => answer.Value).Key]);

    /// <summary>Names the first column, and then as many of the next as fit whole. It adds them to a list.</summary>
    private string? Title(List<Ends> leading, List<Ends> named)
    {
        var lead = leading[0];
        HashSet<Statement> opposed =
        [
            .. leading.Where(one => one.Opposes(leading.First(one.HasAnswersOf))).Select(one => one.High.Statement),
        ];
        string? title = null;
        foreach (var next in leading.Take(MaxColumnsInTitle))
        {
            var statements = named.Append(next).Select(one => one.High.Statement);
            if (
                lines.Questions(statements, next == lead ? Cutting.Tight : Cutting.StemsOnly, opposed.Contains)
                is not { } longer
            )
                break;
            title = longer;
            named.Add(next);
        }

        return title;
    }

    private (string Title, string Low, string High) WithEnds(string title, List<Ends> named, List<Ends> others)
    {
        string[] stems =
        [
            .. named.Select(one => questions[one.High.Statement.Column].Stem).OfType<string>().Distinct(),
        ];
        string? stem = stems is [var only] ? only : null;
        bool AreRepeatable(Func<Ends, End> end) =>
            lines.Answers(named.Take(2).Select(one => end(one).Statement), Cutting.StemsOnly, "", stem) is not null;

        // An end opens with a bare answer, which is to all questions of the title if they have the same one, and to
        // its first question if there is no room to repeat them.
        List<Ends> bare = [];
        if (named.TrueForAll(one => one.Agrees(named[0])))
            bare = named;
        else if (!AreRepeatable(one => one.Low) || !AreRepeatable(one => one.High))
            bare = named[..1];

        string? Write(List<Ends> shown, Func<Ends, End> end)
        {
            var statements = shown.Select(one => end(one).Statement);
            if (bare is [])
                return lines.Answers(statements, shown.Count == 1 ? Cutting.Tight : Cutting.StemsOnly, "", stem);
            string start = lines.Answer(end(bare[0]).Statement, isToSeveral: bare.Count > 1);
            if (shown is [])
                return start;
            var cutting = shown.Count == 1 ? Cutting.Readable : Cutting.StemsOnly;

            // The end with the shorter answers leaves its spare room unused, so that both cut a question alike.
            int Taken(Func<Ends, End> side) =>
                shown
                    .Where(one => !one.Agrees(bare[0]))
                    .Append(bare[0])
                    .Sum(one => ShortNames.Width(lines.Answer(side(one).Statement, isToSeveral: false)));
            int spare = shown.Count == 1 ? Math.Max(Taken(one => one.Low), Taken(one => one.High)) - Taken(end) : 0;
            return shown.TrueForAll(bare[0].Agrees)
                ? lines.Questions(
                    statements,
                    cutting,
                    _ => false,
                    $"{start}; likewise ",
                    stem,
                    Headlines.MaxWidth - spare
                )
                : lines.Answers(statements, cutting, $"{start}; ", stem, Headlines.MaxWidth - spare);
        }

        // Both ends speak of the same columns.
        List<Ends> shown = [];
        foreach (var next in named.Concat(others).Except(bare))
        {
            // "Likewise" cannot be mixed with other answers.
            if (bare is [var first, ..] && shown is [var second, ..] && first.Agrees(second) != first.Agrees(next))
                continue;
            if (
                Write([.. shown, next], one => one.Low) is not null
                && Write([.. shown, next], one => one.High) is not null
            )
                shown.Add(next);
        }

        return bare is [] && shown is []
            ? (title, "low", "high")
            : (title, Write(shown, one => one.Low)!, Write(shown, one => one.High)!);
    }

    /// <summary>
    /// How much each answer of a column pulls people towards an end, which is -1 or 1: its value times its share of the
    /// rows. So a common answer counts for more than a rare extreme. Answers that pull the other way are left out.
    /// </summary>
    private Dictionary<int, double> Pulls(Dimension dimension, int j, int end)
    {
        var domain = state.Fitted.Domain;
        double direction = end * Math.Sign(dimension.Loadings[j]);
        return domain
            .Columns[j]
            .Shares.Select(
                (share, v) => (Code: v, Pull: share * direction * state.Dimensions.Values[domain.Offsets[j] + v])
            )
            .Where(answer => answer.Pull > 0)
            .ToDictionary();
    }

    /// <summary>
    /// The typical answers of a column at an end. They follow an earlier column's if those fit it too.
    /// </summary>
    private End Typical(Dimension dimension, int j, int end, List<Ends> earlier)
    {
        var pulls = Pulls(dimension, j, end);
        int[] scale = questions.Scale(j);
        List<int> codes = [pulls.MaxBy(answer => answer.Value).Key];
        string[] side = [.. pulls.Keys.Select(v => questions.Answer(j, v))];
        var alike = earlier
            .Select(one => end < 0 ? one.Low : one.High)
            .FirstOrDefault(one =>
                one.Answers.Contains(questions.Answer(j, codes[0])) && one.Answers.All(side.Contains)
            );
        if (alike is not null)
            return alike with { Statement = alike.Statement with { Column = j }, Side = side };

        bool MayJoin(int code) =>
            scale.Contains(codes[0])
                ? scale.Contains(code)
                    && codes.Exists(v => Math.Abs(Array.IndexOf(scale, v) - Array.IndexOf(scale, code)) == 1)
                : codes.Count < Math.Min(MaxUnorderedAnswers, state.Columns[j].GivenAnswers.Length / 2)
                    && ShortNames.Width(questions.Answer(j, [.. codes, code])) <= Headlines.MaxWidth / 2;
        while (
            codes.Sum(v => pulls[v]) < MinShareOfPull * pulls.Values.Sum()
            && pulls.Keys.Except(codes).Where(MayJoin).ToArray() is [_, ..] candidates
        )
        {
            codes.Add(candidates.MaxBy(v => pulls[v]));
        }

        return new(lines.Say(j, [.. codes]), [.. codes.Select(v => questions.Answer(j, v))], side);
    }

    /// <summary>
    /// A column at one end: its typical answers as a statement and one by one, and all that pull that way.
    /// </summary>
    private sealed record End(Statement Statement, string[] Answers, string[] Side);

    private sealed record Ends(End Low, End High)
    {
        public bool Agrees(Ends other) =>
            Low.Statement.Answer == other.Low.Statement.Answer && High.Statement.Answer == other.High.Statement.Answer;

        public bool HasAnswersOf(Ends other) =>
            Low.Side.Concat(High.Side).ToHashSet().SetEquals(other.Low.Side.Concat(other.High.Side));

        /// <summary>Whether the two columns have the same answers at opposite ends.</summary>
        public bool Opposes(Ends other) =>
            Low.Side.Intersect(other.High.Side).Any() && High.Side.Intersect(other.Low.Side).Any();
    }
}
