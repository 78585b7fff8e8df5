using System.Text.Json.Nodes;

namespace MLNet.KScc.Cli;

/// <summary>The result of <c>kscc compare</c>, as text and as JSON.</summary>
internal sealed record Comparison(KeyedTable Input, MethodComparison[] Methods)
{
    private readonly Dictionary<MethodComparison, LabelAgreement?> _agreements = Methods.ToDictionary(
        method => method,
        method => Input.Agreement(method.Model)
    );

    public (string Title, IReadOnlyList<KSccModel> Models)[] Panels =>
        [
            ("Silhouette under each method's own dissimilarity", Array.ConvertAll(Methods, method => method.Model)),
            ("Silhouette under Lin's dissimilarity", Array.ConvertAll(Methods, method => method.UnderLin)),
            ("Silhouette under simple matching", Array.ConvertAll(Methods, method => method.UnderMatching)),
        ];

    public JsonObject ToJson() =>
        new()
        {
            ["rows"] = Input.Rows,
            ["columns"] = JsonParts.Columns(Input),
            ["methods"] = Methods.ToJson(method =>
                new JsonObject
                {
                    ["method"] = Word(method),
                    ["dissimilarity"] = Dissimilarity(method),
                    ["k"] = method.Model.NumberOfClusters,
                    ["silhouette"] = method.Model.Silhouette,
                    ["candidates"] = method.Model.Candidates.ToJson(candidate => new JsonObject
                    {
                        ["k"] = candidate.NumberOfClusters,
                        ["silhouette"] = candidate.Silhouette,
                        ["linSilhouette"] = At(method.UnderLin, candidate.NumberOfClusters),
                        ["matchingSilhouette"] = At(method.UnderMatching, candidate.NumberOfClusters),
                        ["cost"] = candidate.Cost,
                    }),
                    ["label"] = JsonParts.Agreement(_agreements[method]),
                }.WithoutNulls()
            ),
        };

    public void Print(Terminal terminal)
    {
        string[] Row(string name, Func<MethodComparison, string> cell) => [name, .. Methods.Select(cell)];
        List<string[]> choices =
        [
            Row("", Word),
            Row("chosen k", method => $"{method.Model.NumberOfClusters}"),
            Row("own dissimilarity", Dissimilarity),
        ];
        if (Input.Label is not null)
        {
            choices.Add(Row("adjusted Rand index", method => $"{_agreements[method]!.AdjustedRandIndex:0.0000}"));
            choices.Add(Row("NMI", method => $"{_agreements[method]!.NormalizedMutualInformation:0.0000}"));
        }

        terminal.Table(choices, 0);
        int[] ks =
        [
            .. Methods
                .SelectMany(method => method.Model.Candidates)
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
                Row("k", Word),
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

    private static string Word(MethodComparison method) => MethodDescription.Of(method.Method).Id;

    private static string Dissimilarity(MethodComparison method) =>
        method.Model == method.UnderLin ? "lin" : "matching";

    private static double? At(KSccModel model, int k) =>
        model.Candidates.FirstOrDefault(candidate => candidate.NumberOfClusters == k)?.Silhouette;
}
