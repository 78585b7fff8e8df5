using System.Text.Json.Nodes;

namespace MLNet.KScc.Cli;

/// <summary>One method's clusters, measured under its own dissimilarity and under both common ones.</summary>
internal sealed record ComparedMethod(
    string Name,
    KSccModel Own,
    KSccModel Lin,
    KSccModel Matching,
    LabelAgreement? Agreement
);

/// <summary>The result of <c>kscc compare</c>, as text and as JSON.</summary>
internal sealed record Comparison(KeyedTable Input, ComparedMethod[] Methods)
{
    public (string Title, IReadOnlyList<KSccModel> Models)[] Panels =>
        [
            ("Silhouette under each method's own dissimilarity", Array.ConvertAll(Methods, method => method.Own)),
            ("Silhouette under Lin's dissimilarity", Array.ConvertAll(Methods, method => method.Lin)),
            ("Silhouette under simple matching", Array.ConvertAll(Methods, method => method.Matching)),
        ];

    public JsonObject ToJson() =>
        new()
        {
            ["rows"] = Input.Table.RowCount,
            ["columns"] = JsonParts.Columns(Input),
            ["methods"] = Methods.ToJson(method =>
                new JsonObject
                {
                    ["method"] = method.Name,
                    ["dissimilarity"] = Dissimilarity(method),
                    ["k"] = method.Own.NumberOfClusters,
                    ["silhouette"] = method.Own.Silhouette,
                    ["candidates"] = method.Own.Candidates.ToJson(candidate => new JsonObject
                    {
                        ["k"] = candidate.NumberOfClusters,
                        ["silhouette"] = candidate.Silhouette,
                        ["linSilhouette"] = At(method.Lin, candidate.NumberOfClusters),
                        ["matchingSilhouette"] = At(method.Matching, candidate.NumberOfClusters),
                        ["cost"] = candidate.Cost,
                    }),
                    ["label"] = JsonParts.Agreement(method.Agreement),
                }.WithoutNulls()
            ),
        };

    public void Print(Terminal terminal)
    {
        string[] Row(string name, Func<ComparedMethod, string> cell) => [name, .. Methods.Select(cell)];
        List<string[]> choices =
        [
            Row("", method => method.Name),
            Row("chosen k", method => $"{method.Own.NumberOfClusters}"),
            Row("own dissimilarity", Dissimilarity),
        ];
        if (Input.Label is not null)
        {
            choices.Add(Row("adjusted Rand index", method => $"{method.Agreement!.AdjustedRandIndex:0.0000}"));
            choices.Add(Row("NMI", method => $"{method.Agreement!.NormalizedMutualInformation:0.0000}"));
        }

        terminal.Table(choices, 0);
        int[] ks =
        [
            .. Methods
                .SelectMany(method => method.Own.Candidates)
                .Select(candidate => candidate.NumberOfClusters)
                .Where(k => k > 1)
                .Distinct()
                .Order(),
        ];
        foreach (var (title, models) in Panels)
        {
            terminal.Line();
            terminal.Headline(title);
            terminal.Table([
                Row("k", method => method.Name),
                .. ks.Select(
                    string[] (k) =>
                        [
                            $"{k}",
                            .. models.Select(model =>
                                $"{(model.NumberOfClusters == k ? "*" : "")}{At(model, k):0.0000}"
                            ),
                        ]
                ),
            ]);
        }

        terminal.Line();
        terminal.Paragraph(
            "* is the k chosen under that dissimilarity; latent-class chooses by ICL. Only silhouettes under one dissimilarity can be compared."
        );
    }

    private static string Dissimilarity(ComparedMethod method) => method.Own == method.Lin ? "lin" : "matching";

    private static double? At(KSccModel model, int k) =>
        model.Candidates.FirstOrDefault(candidate => candidate.NumberOfClusters == k)?.Silhouette;
}
