using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Titles the segments that were cut from dimensions. A title has one answer for each dimension that was cut, and that
/// answer shows which part of the dimension the segment is.
/// </summary>
internal sealed class SegmentTitles(ModelState state, Questionnaire questions, Headlines lines)
{
    /// <summary>An answer shows a part if its share there exceeds that in each other part by this much.</summary>
    private const double MinGap = 0.15;

    /// <summary>The factor against each later column of a dimension, so that all parts tend to speak of the same one.</summary>
    private const double LaterColumnPenalty = 0.7;

    private readonly DimensionWords _words = new(state, questions, lines);

    private readonly (int Dimension, int Part, int Parts)[][] _cells =
    [
        .. Enumerable.Range(0, state.Fitted.Clusters).Select(state.PartsOf),
    ];

    /// <summary>A segment's title. Null if the cluster was not cut from dimensions, or if there is no room.</summary>
    /// <param name="cluster">The segment.</param>
    /// <param name="claims">The answers that most of it gives.</param>
    public string? Of(int cluster, Claim[] claims)
    {
        if (_cells[cluster] is [])
            return null;
        string? Write(bool inFewestWords) =>
            lines.Answers(
                [.. _cells[cluster].SelectMany((_, side) => Part(cluster, side, claims, inFewestWords))],
                Cutting.Tight
            );
        return Write(inFewestWords: false) ?? Write(inFewestWords: true);
    }

    /// <summary>The statement for one cut dimension, or none if the dimension has no column to speak of.</summary>
    private IEnumerable<Statement> Part(int cluster, int side, Claim[] claims, bool inFewestWords)
    {
        var (d, part, parts) = _cells[cluster][side];
        var byPart = Enumerable.Range(0, _cells.Length).ToLookup(l => _cells[l][side].Part);
        double Gap(Claim claim)
        {
            double Share(IEnumerable<int> clusters) => claim.ShareIn(state.Fitted.Members, [.. clusters]);
            return Share(byPart[part]) - byPart.Where(other => other.Key != part).Select(Share).DefaultIfEmpty().Max();
        }

        int[] columns = _words.Columns(d);
        var majorities =
            from claim in claims
            let rank = Array.FindIndex(columns, j => NamedColumn.AsGiven(state.Columns, j) == claim.Column)
            where rank >= 0
            let gap = Gap(claim)
            where gap >= MinGap
            orderby gap * claim.Appeal * Math.Pow(LaterColumnPenalty, rank) descending
            select lines.Say(claim.Column, claim.Codes);
        if (inFewestWords)
            majorities = majorities.OrderBy(statement => ShortNames.Width(statement.Answer));

        // The middle of a dimension often has no answer of its own, and nor do the parts of a fine cut.
        Statement Leaning(int j)
        {
            int end = Math.Sign((2 * part) + 1 - parts);
            string words = end == 0 ? "in between" : $"leans to {_words.TypicalAnswer(d, j, end)}";
            return new(j, parts > 3 ? $"{words} (part {part + 1} of {parts})" : words);
        }

        return majorities.Concat(columns.Select(Leaning)).Take(1);
    }
}
