using Microsoft.ML;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Writes the workbook's sheet Dimensions: each group's mean score on each dimension, in the workbook's own rows, and
/// below that the leading questions.
/// </summary>
internal sealed class DimensionSheet(SheetWriter sheet, KSccModel model)
{
    /// <summary>A mean at least this far from 0 gets a colour.</summary>
    private const double MinColouredMean = 0.5;

    private const string OnPlaces =
        "A group's figure is the mean score of its rows in this file, from the low end (−) to the high end (+). In the "
        + "fit, scores have a mean of 0 and a standard deviation of 1. Share is of the variation in the answers, and "
        + "replicability is how well two halves of the fitted rows agree on the dimension.";

    private static readonly int[] Widths = [12, 36, 36, 36, 10, 14];
    private static readonly string[] Headings = ["Dimension", "Title", "Low end", "High end", "Share", "Replicability"];

    /// <param name="keyed">The workbook's rows, with the model's key vector.</param>
    /// <param name="onWeights">A sentence on whether the figures are weighted, if the fit was.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public async Task Write(IDataView keyed, string? onWeights, CancellationToken cancellation)
    {
        var (means, bases) = Count(model.WithOwnKeys(keyed), cancellation);
        await sheet.Start("Dimensions", [.. Widths, .. model.Clusters.Select(_ => 18)], headerRows: 1);
        await Header([.. Headings, .. model.Clusters.Select(group => $"{group.Id}: {group.Title}")]);
        foreach (var dimension in model.Dimensions)
        {
            await sheet.Row([
                sheet.Number(dimension.Id, "0", Look.Bold),
                sheet.Text(dimension.Title, Look.Bold),
                sheet.Text(dimension.Low),
                sheet.Text(dimension.High),
                sheet.Number(dimension.Share, "0%"),
                sheet.Number(dimension.Replicability, "0.00"),
                .. means[dimension.Id - 1].Select(Mean),
            ]);
        }

        await sheet.Row([
            sheet.Text("Base", Look.Aside),
            .. Headings.Skip(1).Select(_ => sheet.Text("")),
            .. bases.Select(people => sheet.Number(people, QuestionSheet.BaseFormat, Look.Aside)),
        ]);
        string?[] sentences = [OnPlaces, onWeights, bases.Any(Bases.IsSmall) ? Bases.OnSmall : null];
        foreach (string sentence in sentences.OfType<string>())
            await sheet.Sentence(sentence, Look.Aside);
        await sheet.Row([]);
        await LeadingQuestions();
    }

    /// <summary>The weighted mean place for each dimension and group, and each group's base.</summary>
    private (double[][] Means, double[] Bases) Count(IDataView keyed, CancellationToken cancellation)
    {
        int k = model.NumberOfClusters;
        double[][] sums = [.. model.Dimensions.Select(_ => new double[k])];
        var weights = new double[k];
        var counts = new double[k];
        using var rows = new CountedRows(model.State, keyed, keyed, [], cancellation);
        while (rows.MoveNext())
        {
            int group = rows.Scorer.Cluster;
            weights[group] += rows.Weight;
            counts[group]++;
            for (int d = 0; d < sums.Length; d++)
                sums[d][group] += rows.Weight * model.State.Dimensions.Place(d, rows.Scorer.Entries);
        }

        double[][] means = [.. sums.Select(own => own.Zip(weights, (sum, weight) => sum / weight).ToArray())];
        return (means, rows.Total.SurveyScale is null ? weights : counts);
    }

    private async Task LeadingQuestions()
    {
        var questions = new Questionnaire(model.State);
        await Header(["Dimension", "Leading question", "Part of", "", "Loading"]);
        for (int d = 0; d < model.Dimensions.Count; d++)
        {
            var dimension = model.State.Dimensions.All[d];
            foreach (int column in DimensionProfiles.Leading(dimension))
            {
                await sheet.Row([
                    sheet.Number(d + 1, "0"),
                    sheet.Text($"{questions[column]}"),
                    sheet.Text(questions[column].Stem ?? ""),
                    sheet.Text(""),
                    sheet.Number(dimension.Loadings[column], "0.00"),
                ]);
            }
        }

        await sheet.Sentence("A loading is a question's correlation with the dimension in the fit.", Look.Aside);
    }

    private Task Header(string[] headings) => sheet.Row([.. headings.Select(text => sheet.Text(text, Look.Heading))]);

    private SheetWriter.Entry Mean(double mean)
    {
        var look = mean switch
        {
            >= MinColouredMean => Look.Higher,
            <= -MinColouredMean => Look.Lower,
            _ => Look.Plain,
        };
        return sheet.Number(mean, "+0.00;-0.00;0.00", look);
    }
}
