using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>Something that a title could say of a cluster: that its rows have one of some categories.</summary>
/// <param name="Column">The index of the column.</param>
/// <param name="Codes">The categories.</param>
/// <param name="Share">Their share of the cluster.</param>
/// <param name="Appeal">How well they serve in a title, up to 1.</param>
internal sealed record Claim(int Column, int[] Codes, double Share, double Appeal)
{
    /// <summary>The share of the categories in some clusters together.</summary>
    public double ShareIn(ClusterTable members, params int[] clusters)
    {
        double[][] counts = Array.ConvertAll(clusters, l => members.Categories(Column, l));
        double answered = counts.Sum(own => Lanes.Sum(own));
        return answered > 0 ? counts.Sum(own => Codes.Sum(v => own[v])) / answered : 0;
    }
}

/// <summary>
/// Finds the answers that most of a cluster gives, since readers take a title to be true of all of it.
/// </summary>
internal sealed class Majorities(ModelState state, Questionnaire questions, Headlines lines)
{
    /// <summary>
    /// A share leaves out the blanks that the model ignores, so it may rest on few rows. This share of all rows of a
    /// cluster must have given an answer for it to stand in the title without a figure.
    /// </summary>
    private const double MinShareOfRows = 1.0 / 3;

    /// <summary>
    /// The factor against a blank, an empty tick box or a "no", which say less than what people did answer.
    /// </summary>
    private const double AbsencePenalty = 0.75;

    /// <summary>The factor against each further point of a range, so that it is no wider than it need be.</summary>
    private const double RangePenalty = 0.95;

    private readonly ClusterTable _members = state.Fitted.Members;

    private readonly (int Index, int[] Scale, double Clarity)[] _columns =
    [
        .. NamedColumn
            .Answers(state.Columns, state.Fitted.Domain)
            .Select(j => (j, questions.Scale(j), lines.Clarity(j))),
    ];

    public Claim[] Of(int cluster) =>
        [.. _columns.SelectMany(column => Claims(cluster, column.Index, column.Scale, column.Clarity))];

    /// <summary>
    /// The answers to a column that most of a cluster gives: a category, or a range of up to half of a scale.
    /// </summary>
    private IEnumerable<Claim> Claims(int cluster, int j, int[] scale, double clarity)
    {
        double[] counts = _members.Categories(j, cluster);
        double answered = Lanes.Sum(counts);
        double enough = Math.Max(answered / 2, MinShareOfRows * _members.Sizes[cluster]);
        if (answered <= 0)
            yield break;
        Claim Of(int[] codes, double rows, double appeal)
        {
            double coverage = Math.Min(1, 2 * rows / _members.Sizes[cluster]);
            return new(j, codes, rows / answered, appeal * clarity * coverage);
        }

        var column = state.Columns[j];
        for (int v = 0; v < counts.Length; v++)
        {
            if (counts[v] < enough)
                continue;
            string category = column.Categories[v];
            bool isAbsence = category == KeySlot.Missing || (column.Format.Yes is { } yes && category != yes);
            yield return Of([v], counts[v], isAbsence ? AbsencePenalty : 1);
        }

        for (int first = 0; first < scale.Length; first++)
        {
            double rows = counts[scale[first]];
            for (int last = first + 1; last < Math.Min(scale.Length, first + ((scale.Length + 1) / 2)); last++)
            {
                rows += counts[scale[last]];
                if (rows >= enough)
                    yield return Of(scale[first..(last + 1)], rows, Math.Pow(RangePenalty, last - first));
            }
        }
    }
}
