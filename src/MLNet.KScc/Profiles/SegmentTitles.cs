using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Titles the segments that were cut from dimensions. One question stands for each cut dimension in all titles, and its
/// answer shows which part of the dimension a segment is.
/// </summary>
internal sealed class SegmentTitles
{
    /// <summary>An answer shows a part if its share there exceeds that in each other part by this much.</summary>
    private const double MinGap = 0.15;

    /// <summary>A range in more characters than this would leave too little room for the questions.</summary>
    private const int MaxRangeWidth = 28;

    /// <summary>
    /// No dimension may be left out, so a title that is too long for one line gets this much for each.
    /// </summary>
    private const int WidthPerDimension = 60;

    private readonly ModelState _state;
    private readonly Headlines _lines;
    private readonly DimensionWords _words;
    private readonly (int Dimension, int Part, int Parts)[][] _cells;

    /// <summary>The column that stands for each cut dimension, or null if it has none with two ends.</summary>
    private readonly int?[] _columns;

    public SegmentTitles(ModelState state, Questionnaire questions, Headlines lines)
    {
        _state = state;
        _lines = lines;
        _words = new(state, questions, lines);
        _cells = [.. Enumerable.Range(0, state.Fitted.Clusters).Select(state.PartsOf)];
        _columns = Array.ConvertAll(_cells[0], side => ColumnFor(side.Dimension));
    }

    /// <summary>A segment's title. Null if the cluster was not cut from dimensions, or if there is no room.</summary>
    /// <param name="cluster">The segment.</param>
    /// <param name="claims">The answers that most of it gives.</param>
    public string? Of(int cluster, Claim[] claims)
    {
        if (_columns is [] || _columns.Contains(null))
            return null;
        Statement[] parts = [.. _columns.Select((column, side) => Part(cluster, side, column!.Value, claims))];
        return _lines.Answers(parts, Cutting.Readable)
            ?? _lines.Answers(parts, Cutting.Readable, width: WidthPerDimension * parts.Length)
            ?? _lines.Answers(parts, Cutting.Tight, width: Headlines.MaxWidth * parts.Length);
    }

    /// <summary>
    /// A strong and clear column of a dimension, which needs little cutting to fit its share of a line.
    /// </summary>
    private int? ColumnFor(int d)
    {
        double room = Headlines.MaxWidth / (double)_cells[0].Length;
        double Merit(int j) =>
            Math.Abs(_state.Dimensions.All[d].Loadings[j])
            * Math.Sqrt(_lines.Clarity(j) * Math.Min(1, room / _lines.Width(_words.MostTypical(d, j, 1))));
        return _words.Columns(d) is [_, ..] columns ? columns.MaxBy(Merit) : null;
    }

    private Statement Part(int cluster, int side, int column, Claim[] claims)
    {
        var (d, part, parts) = _cells[cluster][side];
        var byPart = Enumerable.Range(0, _cells.Length).ToLookup(l => _cells[l][side].Part);
        double Gap(Claim claim)
        {
            double Share(IEnumerable<int> clusters) => claim.ShareIn(_state.Fitted.Members, [.. clusters]);
            return Share(byPart[part]) - byPart.Where(other => other.Key != part).Select(Share).DefaultIfEmpty().Max();
        }

        var majorities =
            from claim in claims
            where claim.Column == NamedColumn.AsGiven(_state.Columns, column)
            let gap = Gap(claim)
            let statement = _lines.Say(claim.Column, claim.Codes)
            where gap >= MinGap && !(statement.IsRange && ShortNames.Width(statement.Answer) > MaxRangeWidth)
            orderby gap * claim.Appeal descending
            select statement;

        // The middle of a dimension often has no answer of its own, and nor do the parts of a fine cut.
        int end = Math.Sign((2 * part) + 1 - parts);
        string leaning = end == 0 ? "in between" : $"leans to {_words.MostTypical(d, column, end).Answer}";
        return majorities.FirstOrDefault(new Statement(column, parts > 3 ? $"{leaning} (part {part + 1})" : leaning));
    }
}
