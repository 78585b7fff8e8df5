using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Gives each cluster a short, unique heading, made of answers that most of its rows give. The first answer sets the
/// cluster apart from all rows. Each further one tells it from the cluster that the title so far fits best.
/// </summary>
internal sealed class Titles(ModelState state, Questionnaire questions)
{
    private const int MinAnswers = 2;
    private const int MaxAnswers = 3;

    /// <summary>
    /// This many of the best answers are tried, as the start of a title and for each later place in it.
    /// </summary>
    private const int MaxTries = 6;

    /// <summary>An answer's share of a cluster must exceed that of all rows by this much to set it apart.</summary>
    private const double MinExcessShare = 0.05;

    /// <summary>An answer tells two clusters apart if its shares of them differ by this much.</summary>
    private const double ClearGap = 0.45;

    /// <summary>A further answer must widen the gap between two clusters by this much to earn its place.</summary>
    private const double MinGain = 0.15;

    /// <summary>A dimension tells clusters apart if their means differ by this many standard deviations.</summary>
    private const double MinDistance = 0.7;

    /// <summary>The factor in favour of the columns that lead such a dimension.</summary>
    private const double DimensionBonus = 1.5;

    private readonly ClusterTable _members = state.Fitted.Members;
    private readonly Headlines _lines = new(state.Columns, questions);
    private readonly double[][] _means =
    [
        .. state.Dimensions.All.Select((_, d) => state.Dimensions.Means(d, state.Fitted.Members)),
    ];

    /// <summary>The input columns that lead each dimension.</summary>
    private readonly HashSet<int>[] _leading = Array.ConvertAll(state.Dimensions.All, dimension =>
        DimensionProfiles.Leading(dimension).Select(j => NamedColumn.AsGiven(state.Columns, j)).ToHashSet()
    );

    /// <param name="traits">Each cluster's traits, the most distinctive first.</param>
    public string[] Of(KSccTrait[][] traits)
    {
        var majorities = new Majorities(state, questions, _lines);
        var ofSegments = new SegmentTitles(state, questions, _lines);
        HashSet<string> taken = [];
        string Title(KSccTrait[] own, int l)
        {
            Claim[] claims = majorities.Of(l);
            IEnumerable<string?> choices = own is []
                ? [traits.Length == 1 ? "All rows" : "Close to the average"]
                : Choices(l, claims).Concat(own.Select(WithShare));
            return choices
                .Prepend(FlatTitles.Of(state, questions, l))
                .Prepend(ofSegments.Of(l, claims))
                .OfType<string>()
                .Concat(Enumerable.Range(l + 1, traits.Length + 1).Select(number => $"Group {number}"))
                .First(taken.Add);
        }

        return [.. traits.Select(Title)];
    }

    /// <summary>Readers take a title to be true of the whole group, so a trait of a minority shows its share.</summary>
    private string? WithShare(KSccTrait trait) =>
        _lines.Answers([new(trait.Slot, $"{trait.Answer} ({Wording.Percent(trait.Share)})")], Cutting.Tight);

    /// <summary>A cluster's possible titles, the best first. Those that fit another cluster too come last.</summary>
    private IEnumerable<string?> Choices(int cluster, Claim[] claims)
    {
        double Overall(Claim claim) => claim.Codes.Sum(v => _members.Domain.Columns[claim.Column].Shares[v]);
        var favoured = LeadingColumns(means => means[cluster]);
        Claim[] leads = Best(
            claims.Where(claim => claim.Share - Overall(claim) >= MinExcessShare),
            claim => claim.Share * Math.Log(claim.Share / Overall(claim)),
            favoured
        );
        List<string?> ambiguous = [];
        foreach (var lead in leads)
        {
            List<Claim> chosen = [lead];
            string? title = Write(chosen, Cutting.Tight);
            bool TryAdd(Claim claim, Cutting cutting)
            {
                if (
                    chosen.Exists(one => one.Column == claim.Column)
                    || Write([.. chosen, claim], cutting) is not { } longer
                )
                    return false;
                chosen.Add(claim);
                title = longer;
                return true;
            }

            List<int> rivals = [.. _members.NonEmptyClusters.Where(other => other != cluster)];
            double Gap(int rival) => chosen.Max(claim => claim.Share - claim.ShareIn(_members, rival));
            for (int tries = 0; tries < MaxTries && chosen.Count < MaxAnswers && rivals.Count > 0; tries++)
            {
                int nearest = rivals.MinBy(Gap);
                double gap = Gap(nearest);
                if (gap >= ClearGap)
                    break;
                rivals.Remove(nearest);
                Claim[] telling = Best(
                    claims.Where(claim => claim.Share - claim.ShareIn(_members, nearest) >= Math.Max(0, gap) + MinGain),
                    claim => claim.Share - claim.ShareIn(_members, nearest),
                    LeadingColumns(means => means[cluster] - means[nearest])
                );

                // Questions are cut hard only if the title would otherwise fit most of the other cluster too.
                if (!telling.Any(claim => TryAdd(claim, Cutting.Readable)) && Fits(chosen, nearest))
                    _ = telling.Any(claim => TryAdd(claim, Cutting.Tight));
            }

            // An answer with the very same shares as the first probably follows from it.
            var extras = leads.OrderBy(claim => claim.Share == lead.Share && Overall(claim) == Overall(lead));
            foreach (var claim in extras.TakeWhile(_ => chosen.Count < MinAnswers))
                TryAdd(claim, Cutting.StemsOnly);
            if (_members.NonEmptyClusters.Any(other => other != cluster && Fits(chosen, other)))
                ambiguous.Add(title);
            else
                yield return title;
        }

        foreach (string? title in ambiguous)
            yield return title;
    }

    /// <summary>The columns that lead the dimension with the greatest distance, or none if that is small.</summary>
    private HashSet<int> LeadingColumns(Func<double[], double> distance) =>
        Enumerable
            .Range(0, _means.Length)
            .Where(d => Math.Abs(distance(_means[d])) >= MinDistance)
            .OrderByDescending(d => Math.Abs(distance(_means[d])))
            .Select(d => _leading[d])
            .FirstOrDefault([]);

    /// <summary>The best claims, each about another column.</summary>
    private static Claim[] Best(IEnumerable<Claim> claims, Func<Claim, double> strength, HashSet<int> favoured) =>
        [
            .. claims
                .OrderByDescending(claim =>
                    strength(claim) * claim.Appeal * (favoured.Contains(claim.Column) ? DimensionBonus : 1)
                )
                .DistinctBy(claim => claim.Column)
                .Take(MaxTries),
        ];

    /// <summary>Whether most of a cluster gives each answer of a title.</summary>
    private bool Fits(List<Claim> title, int cluster) =>
        title.TrueForAll(claim => claim.ShareIn(_members, cluster) >= 0.5);

    private string? Write(List<Claim> claims, Cutting cutting) =>
        _lines.Answers(claims.ConvertAll(claim => _lines.Say(claim.Column, claim.Codes)), cutting);
}
