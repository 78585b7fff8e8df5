using static System.FormattableString;

namespace MLNet.KScc.Reports;

/// <summary>
/// One column of the table that compares the latent class models of every k, when they were fitted by maximum
/// likelihood. The report and the terminal both print that table.
/// </summary>
/// <param name="Heading">The heading in the report.</param>
/// <param name="ShortHeading">The heading in the terminal.</param>
/// <param name="IsMain">Whether it is in the first of the two parts into which the terminal splits the table.</param>
/// <param name="Cell">Gives the figure of one k as text, which is empty if that k has none.</param>
internal sealed record FitColumn(string Heading, string ShortHeading, bool IsMain, Func<KSccCandidate, string> Cell)
{
    /// <summary>
    /// The standard columns for a model, followed by <paramref name="further"/>. The criterion that chose k always has
    /// a column. A column that is empty for every k is left out.
    /// </summary>
    public static FitColumn[] Of(KSccModel model, params FitColumn[] further)
    {
        var search = model.State.Plan.Search;
        string criterion = model.State.Kind.FigureName;
        FitColumn[] columns =
        [
            Figure("Log-likelihood", "log-lik.", true, fit => $"{(fit.Converged ? "" : ">")}{fit.LogLikelihood:0.000}"),
            Figure("Parameters", "param.", true, fit => $"{fit.Parameters}"),
            Figure("AIC", "AIC", true, fit => $"{fit.Aic:0.00}"),
            Figure("BIC", "BIC", true, fit => $"{fit.Bic:0.00}"),
            Figure(criterion, criterion, true, fit => $"{fit.Figures.Value(search.Criterion):0.00}"),
            Figure("Adjusted BIC", "adj. BIC", false, fit => $"{fit.AdjustedBic:0.00}"),
            Figure("CAIC", "CAIC", false, fit => $"{fit.Caic:0.00}"),
            Figure("G²", "G2", false, fit => $"{fit.G2:0.00}"),
            Figure("df", "df", false, fit => $"{fit.DegreesOfFreedom}"),
            Figure("Bootstrap p", "bootstrap p", false, fit => $"{fit.BootstrapP:0.000}"),
            Figure("Entropy", "entropy", true, fit => $"{fit.Entropy:0.000}"),
            Figure("Smallest estimated share", "least est. share", false, fit => $"{fit.SmallestShare:0.0%}"),
            Figure("Starts", "starts", true, fit => $"{fit.StartsAtBest}/{search.Restarts}"),
            .. further,
        ];
        return
        [
            .. columns
                .DistinctBy(column => column.Heading)
                .Where(column => model.Candidates.Any(candidate => column.Cell(candidate) != "")),
        ];
    }

    private static FitColumn Figure(
        string heading,
        string shortHeading,
        bool isMain,
        Func<KSccLikelihoodFit, FormattableString> cell
    ) => new(heading, shortHeading, isMain, candidate => Invariant(cell(candidate.Fit!)));
}
