using System.Text.RegularExpressions;
using Microsoft.ML;
using MLNet.KScc.Tables.Grouping;
using MLNet.KScc.Tables.Preparing;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables;

/// <summary>
/// Prepares a file for shortening, which chooses a few questions that are enough to reproduce a model's clusters. It
/// resolves the user's patterns to columns, and reads any candidate columns that the model was not fitted on.
/// </summary>
internal static partial class FileShortening
{
    public static KSccShortening Run(TableSource file, KSccPipeline pipeline, ShortenOptions options)
    {
        if (pipeline.Preparation is not [CategoricalToKeyTransformer featurizer])
            throw new NotSupportedException(
                "The model has other steps than CategoricalToKey before its clusters, so it cannot be shortened."
            );
        string? weight = pipeline.Model.State.Plan.Names.Weight;
        var table = Preparation.ForScoring(file, featurizer, weight);
        var inFile = ScoringColumns.Find(file, featurizer);
        var inModel = featurizer.Columns.ToLookup(column => inFile[column.Name], column => column.Name);

        // The weight column, and output columns of an earlier scoring such as "cluster", are candidates only if the
        // user gives their exact names rather than a pattern.
        string[] Found(IEnumerable<string> selections, bool onlyByName = false) =>
            [
                .. from selection in selections
                from found in file.Finder.Select(selection)
                where
                    found.ByName
                    || (
                        !onlyByName
                        && (inModel.Contains(found.Name) || (found.Name != weight && !Written().IsMatch(found.Name)))
                    )
                select found.Name,
            ];
        string[] ignored = Found(options.Ignore),
            kept = Found(options.Keep),
            offered = Found(options.Columns),
            others = [.. offered.Union(kept).Except(ignored).Where(name => !inModel.Contains(name))];
        var extra = others is []
            ? null
            : Prepare(
                file,
                others,
                [.. Found(options.Columns, onlyByName: true).Union(kept).Intersect(others)],
                featurizer
            );
        string[] usable = [.. extra?.GetFeaturizerOptions().InputColumnNames ?? []];
        string[] AsTheModelSays(string[] names) =>
            [.. names.SelectMany(name => inModel.Contains(name) ? inModel[name] : usable.Contains(name) ? [name] : [])];
        string[] lost = [.. kept.Except(ignored).Where(name => AsTheModelSays([name]) is [])];
        if (options.Keep.FirstOrDefault(selection => Found([selection]) is []) is { } idle)
            throw new ArgumentException($"{CellText.Name(idle)} finds no question to keep.");
        if (lost is not [] || (options.Columns.Count > 0 && AsTheModelSays([.. offered, .. kept]) is []))
            throw new ArgumentException(
                (lost is [] ? "No question is left to choose from." : $"{CellText.Name(lost[0])} cannot be kept.")
                    + (
                        featurizer.Rows.Fold is { } fold
                            ? $" The model has one row for each {CellText.Name(fold.By)}, so only the columns of the folded table can be asked."
                            : ""
                    )
            );
        var asked = new ShortenOptions
        {
            Questions = options.Questions,
            Agreement = options.Agreement,
            Columns = AsTheModelSays(offered),
            Ignore = AsTheModelSays(ignored),
            Keep = AsTheModelSays(kept),
            NumberOfThreads = options.NumberOfThreads,
            CancellationToken = options.CancellationToken,
            Others = extra is null ? null : (extra, extra.GetFeaturizerOptions()),
            Notices = [.. table.GetNotices().Union(extra?.GetNotices().Select(WithOwnAdvice) ?? [])],
        };
        return new MLContext().Clustering.Shorten(pipeline, table, asked);
    }

    /// <summary>
    /// Reads candidate columns that the model does not have, by the same rules as for training. So ids, dates and free
    /// text are left out, unless they are among the <paramref name="named"/> columns.
    /// </summary>
    private static PreparedTable Prepare(
        TableSource file,
        string[] others,
        string[] named,
        CategoricalToKeyTransformer featurizer
    )
    {
        var options = new ColumnOptions
        {
            TextFolding = featurizer.TextFolding,

            // If the model folds each person's rows into one, the featurizer keeps missing values such as 99 only for
            // its own columns. The saved folding plan (the recipe) has the list for all columns.
            MissingValues = featurizer is { FormatVersion: >= 4, Rows.Fold: { } fold }
                ? FoldPlan.Parse(fold.Recipe).MissingValues
                : featurizer.MissingValues,
            Ignore = [.. file.Headings.Select(heading => heading.Name).Except(others)],
            Include = named.Length == others.Length ? named : ["*", .. named],
        };
        return Preparation.ForTraining(file, options);
    }

    /// <summary>
    /// Rewords the notice on columns that were left out, because its usual advice names command-line flags that exist
    /// only for fitting a model.
    /// </summary>
    private static KSccNotice WithOwnAdvice(KSccNotice notice) =>
        notice.Kind == NoticeKind.LeftOut
            ? new(
                notice.Kind,
                $"Not offered, as a fit would leave them out: {string.Join(", ", notice.Columns.Select(name => CellText.Name(name)))}. To offer one, give its name in {FlagName.Columns}.",
                notice.Columns
            )
            : notice;

    [GeneratedRegex(@"^(cluster|silhouette|name|runner_up|known|reasons|probability_\d+)(_\d+)?$")]
    private static partial Regex Written();
}
