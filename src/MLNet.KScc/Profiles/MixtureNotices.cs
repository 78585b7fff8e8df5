using MLNet.KScc.ModelData;
using MLNet.KScc.Training;
using static System.FormattableString;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Notices on a fit by maximum likelihood, such as too many parameters or a maximum that was reached only once.
/// </summary>
internal static class MixtureNotices
{
    public static IEnumerable<KSccNotice> Of(ModelState state)
    {
        int k = state.Fitted.Clusters,
            starts = state.Plan.Search.Restarts;
        if (state.Chosen.Fit is not { } fit)
            yield break;

        double[] sizes = state.Fitted.Members.Sizes.ToArray();

        // The number of parameters that the data can identify is at most the number of possible answer patterns
        // (combinations of answers) minus 1, and at most the number of rows.
        double most = Math.Floor(Math.Min(sizes.Sum(), MixtureFit.Patterns(state.Fitted.Domain) - 1));
        if (fit.Parameters > most)
            yield return new(
                NoticeKind.Unidentified,
                Invariant(
                    $"k = {k} has {fit.Parameters:N0} parameters, but the answer patterns can identify only {most:N0}. Other classes fit just as well, so do not interpret these."
                )
            );
        else if (state.Candidates.FirstOrDefault(candidate => candidate.Fit!.Parameters > most) is { } first)
            yield return new(
                NoticeKind.Unidentified,
                Invariant(
                    $"From k = {first.NumberOfClusters} there are more parameters than the {most:N0} that the answer patterns can identify. That does not touch k = {k}."
                )
            );

        double Answers(int j) => Lanes.Sum(state.Fitted.Members.Categories(j));
        foreach (
            var parts in Enumerable
                .Range(0, state.Columns.Length)
                .Where(j => state.Columns[j].Joint is not null)
                .GroupBy(j => state.Columns[j].Joint!)
        )
        {
            if (parts.Sum(j => Answers(j) - Answers(NamedColumn.Clustered(state.Columns, j))) is > 0 and var lost)
                yield return new(
                    NoticeKind.HalfAnswers,
                    Invariant($"The join {CellText.Name(parts.Key)} loses {lost:N0} ")
                        + (state.Intake.Weights == WeightKind.Survey ? "weighted " : "")
                        + "answers, of rows that left a part of it blank. So the log-likelihood, AIC and BIC cannot "
                        + "be compared with those of a fit without it.",
                    parts.Select(j => state.Columns[j].Source)
                );
        }

        if (fit.StartsAtBest == 1 && k > 1)
            yield return new(
                NoticeKind.SingleMaximum,
                Invariant(
                    $"The best log-likelihood for k = {k} was reached only once in {starts:N0} {(starts == 1 ? "start" : "starts")}, so there may be a better one. Try more restarts."
                ),
                remedy: FlagName.Restarts
            );
        if (!fit.Converged)
            yield return new(
                NoticeKind.NotConverged,
                $"EM had not converged for k = {k} when it was stopped, so the estimates are rough."
            );
        foreach (int id in Enumerable.Range(1, k).Where(id => sizes[id - 1] == 0))
            yield return new(
                NoticeKind.EmptyClass,
                $"Class {id} is the likeliest class of no row, so it has a share but no rows."
            );
    }
}
