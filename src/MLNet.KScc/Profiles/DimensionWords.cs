using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Words the dimensions of a model, one after the other: the leading questions with their typical answers at both ends,
/// and from those a title and two ends of one line each.
/// </summary>
internal sealed class DimensionWords(ModelState state, Questionnaire questions, Headlines lines)
{
    private const int MaxColumnsInTitle = 4;
    private const int MaxColumnsInAll = 6;

    /// <summary>A question that rises with the dimension leads if it has this share of the first's loading.</summary>
    private const double MinShareToLead = 0.8;

    /// <summary>An end names the fewest answers that together do this share of the pulling towards it.</summary>
    private const double MinShareOfPull = 0.65;

    /// <summary>Answers in no order cannot be given as a range, so at most this many are listed.</summary>
    private const int MaxUnorderedAnswers = 2;

    private readonly HashSet<string> _titles = [];

    public (string Title, string Low, string High, LeadingQuestion[] Questions) Of(int d)
    {
        var leading = Leading(d);
        List<Ends> named = [];
        string? title = null;
        for (int first = 0; first < leading.Count && title is null; first++)
        {
            named = [];
            title = Title(leading[first..], named) is { } own && _titles.Add(own) ? own : null;
        }

        var (low, high) = title is null ? EndsOf(leading, []) : EndsOf([.. named.Union(leading)], named);
        var inFull = lines.InFull(leading.Select(one => (one.Low.Statement, one.High.Statement)));
        return (title ?? $"Dimension {d + 1}", low, high, inFull);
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

    /// <summary>The ends of a dimension's <see cref="Columns"/>. A rising one comes first if it is strong.</summary>
    private List<Ends> Leading(int d)
    {
        var dimension = state.Dimensions.All[d];
        List<Ends> all = [];
        foreach (int j in Columns(d))
            all.Add(new(Typical(dimension, j, -1, all), Typical(dimension, j, 1, all), dimension.Loadings[j]));

        var marked = all.ConvertAll(one => one with { Falls = Falls(one, all) });
        var lead = marked.Find(one => !one.Falls && Math.Abs(one.Loading / all[0].Loading) >= MinShareToLead);
        return [.. marked.OrderBy(one => one != lead)];
    }

    /// <summary>
    /// Whether a column's higher rating, or its tick, is at the low end. Answers in no order have no direction of their
    /// own, but they can run against the same answers to another question.
    /// </summary>
    private bool Falls(Ends one, List<Ends> all)
    {
        if (state.Columns[one.Column].Format.IsChoice)
            return one.Loading < 0;
        string[] scale = Array.ConvertAll(questions.Scale(one.Column), code => questions.Answer(one.Column, code));
        int low = Array.IndexOf(scale, one.Low.Answers[0]);
        int high = Array.IndexOf(scale, one.High.Answers[0]);
        return low >= 0 && high >= 0
            ? high < low
            : one.Opposes(all.Where(one.HasAnswersOf).MaxBy(other => other.Loading)!);
    }

    /// <summary>Names the first column, and then as many of the next as fit whole. It adds them to a list.</summary>
    private string? Title(List<Ends> leading, List<Ends> named)
    {
        var lead = leading[0];
        HashSet<Statement> opposed = [.. leading.Where(one => one.Falls).Select(one => one.High.Statement)];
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

    /// <summary>Both ends speak of the same columns. They do not repeat the one stem of those in the title.</summary>
    private (string Low, string High) EndsOf(List<Ends> leading, List<Ends> inTitle)
    {
        string[] stems = [.. inTitle.Select(one => questions[one.Column].Stem).OfType<string>().Distinct()];
        string? stem = stems is [var only] ? only : null;
        string? Write(List<Ends> shown, Func<Ends, End> end)
        {
            var statements = shown.Select(one => end(one).Statement);
            if (shown is not [var lone])
                return lines.Answers(statements, Cutting.StemsOnly, stem);

            // The end with the shorter answer leaves its spare room unused, so that both cut the question alike.
            int Taken(End side) => Math.Min(ShortNames.Width(side.Statement.Answer), Headlines.MaxWidth / 2);
            int spare = Math.Max(Taken(lone.Low), Taken(lone.High)) - Taken(end(lone));
            return lines.Answers(statements, Cutting.Tight, stem, Headlines.MaxWidth - spare);
        }

        List<Ends> shown = [];
        var ends = ("low", "high");
        foreach (var next in leading)
        {
            List<Ends> more = [.. shown, next];
            if (Write(more, one => one.Low) is { } low && Write(more, one => one.High) is { } high)
                (shown, ends) = (more, (low, high));
        }

        return ends;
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

        int mostUnordered = Math.Min(MaxUnorderedAnswers, state.Columns[j].GivenAnswers.Length / 2);
        bool MayJoin(int code) =>
            scale.Contains(codes[0])
                ? scale.Contains(code)
                    && codes.Exists(v => Math.Abs(Array.IndexOf(scale, v) - Array.IndexOf(scale, code)) == 1)
                : codes.Count < mostUnordered
                    && ShortNames.Width(questions.Answer(j, [.. codes, code])) <= Headlines.MaxWidth / 2;
        int[] byPull = [.. pulls.Keys.OrderByDescending(v => pulls[v])];
        while (
            codes.Sum(v => pulls[v]) < MinShareOfPull * pulls.Values.Sum()
            && byPull.Except(codes).FirstOrDefault(MayJoin, -1) is >= 0 and int next
        )
        {
            codes.Add(next);
        }

        return new(lines.Say(j, [.. codes]), [.. codes.Select(v => questions.Answer(j, v))], side);
    }

    /// <summary>
    /// A column at one end: its typical answers as a statement and one by one, and all that pull that way.
    /// </summary>
    private sealed record End(Statement Statement, string[] Answers, string[] Side);

    /// <summary>A column at both ends of a dimension.</summary>
    private sealed record Ends(End Low, End High, double Loading, bool Falls = false)
    {
        public int Column => High.Statement.Column;

        public bool HasAnswersOf(Ends other) =>
            Low.Side.Concat(High.Side).ToHashSet().SetEquals(other.Low.Side.Concat(other.High.Side));

        /// <summary>Whether the two columns have the same answers at opposite ends.</summary>
        public bool Opposes(Ends other) =>
            Low.Side.Intersect(other.High.Side).Any() && High.Side.Intersect(other.Low.Side).Any();
    }
}
