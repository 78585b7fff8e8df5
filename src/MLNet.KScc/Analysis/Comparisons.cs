using MLNet.KScc.ModelData;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>
/// The two checks that compare a model's clusters with those of another search: another method's, and those of shuffled
/// rows. They are slow, and no output shows them beside clusters that it leaves out, so they can be put off until a
/// program asks for them. This class holds only samples of bounded size, so keeping it costs little memory.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="other">The rows and the settings of the second opinion.</param>
/// <param name="shuffled">The rows and the settings of the search after shuffling.</param>
/// <param name="plain">The rows on which the second opinion's clusters are checked for artefacts.</param>
internal sealed class Comparisons(
    ModelState model,
    (RowSample Rows, SearchSettings Settings) other,
    (RowSample Rows, SearchSettings Settings) shuffled,
    (RowSample Rows, Lazy<Redundancy> Once) plain
)
{
    public SecondOpinion AskSecondOpinion(Workers workers) =>
        SecondOpinion.Ask(other.Rows, model, other.Settings, (plain.Rows, plain.Once.Value), workers);

    public Dictionary<int, double> ClusterShuffles(Workers workers) =>
        ChanceSilhouettes.Of(shuffled.Rows, shuffled.Settings, model.Fitted.Clusters, workers.Alone);

    /// <summary>
    /// Runs both at their first use. By then the fit's cancellation token may have expired, so they do not use it.
    /// </summary>
    public Lazy<ComparisonResults> Later(int threads) =>
        new(() =>
        {
            SecondOpinion second = null!;
            Dictionary<int, double> chance = [];
            Action<Workers>[] jobs =
            [
                workers => second = AskSecondOpinion(workers),
                workers => chance = ClusterShuffles(workers),
            ];
            new Workers(threads).ForAndHelp(jobs.Length, (job, workers) => jobs[job](workers));
            return new(second, chance);
        });
}

/// <summary>The second opinion, and the silhouette that chance gives for each k.</summary>
internal sealed record ComparisonResults(SecondOpinion Second, Dictionary<int, double> Chance);
