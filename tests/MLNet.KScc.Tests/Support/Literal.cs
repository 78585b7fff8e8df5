namespace MLNet.KScc.Tests;

/// <summary>
/// The paper read word for word, on texts and the explicit n x n matrix. It shares no code with the engine, and is
/// meant to be slow and obvious. An empty text is a missing cell.
/// </summary>
internal sealed class Literal(string[][] rows)
{
    private readonly Dictionary<int, Dictionary<string, double>> _overall = [];
    private readonly Dictionary<(Dissimilarity, int, string, string), double> _known = [];

    public bool IgnoreMissing { get; init; }

    public double[] ColumnWeights { get; init; } = [.. rows[0].Select(_ => 1.0)];

    public Dictionary<int, string[]> Orders { get; init; } = [];

    private IEnumerable<int> Columns => Enumerable.Range(0, rows[0].Length);

    public string[][] Cluster(int[] labels, int label) => [.. rows.Where((_, i) => labels[i] == label)];

    /// <summary>Eq. 11 and 12, or Eq. 2.</summary>
    public double Dsim(Dissimilarity kind, int j, string a, string b)
    {
        if (_known.TryGetValue((kind, j, a, b), out double known))
            return known;
        var f = Overall(j);
        double Compute()
        {
            if (Ignored(a))
                return f.Sum(o => o.Value * Dsim(kind, j, o.Key, b));
            if (Ignored(b))
                return Dsim(kind, j, b, a);
            if (a == b)
                return 0;
            if (
                kind == Dissimilarity.SimpleMatching
                || !f.TryGetValue(a, out double fa)
                || !f.TryGetValue(b, out double fb)
            )
                return 1;
            double joint = fa + fb;
            if (Orders.TryGetValue(j, out string[] order) && a != "" && b != "")
            {
                int[] ends = [Array.IndexOf(order, a), Array.IndexOf(order, b)];
                joint = order[ends.Min()..(ends.Max() + 1)].Sum(f.GetValueOrDefault);
            }

            return 1 - (2 * Math.Log(Math.Min(1, joint)) / (Math.Log(fa) + Math.Log(fb)));
        }

        return _known[(kind, j, a, b)] = Compute();
    }

    /// <summary>Eq. 13 for every pair.</summary>
    public double[][] Matrix(Dissimilarity kind) =>
        [
            .. rows.Select(x =>
                rows.Select(y => Columns.Sum(j => ColumnWeights[j] * Dsim(kind, j, x[j], y[j]))).ToArray()
            ),
        ];

    /// <summary>Eq. 7.</summary>
    public double Bandwidth(string[][] cluster)
    {
        var columns = Columns
            .Where(j => ColumnWeights[j] > 0)
            .Select(j => Frequencies(cluster, j))
            .Where(f => f.Count > 0)
            .ToList();
        double numerator = columns.Sum(f => 1 - f.Values.Sum(p => p * p));
        double denominator = columns.Sum(f => f.Values.Sum(p => p * p) - (1.0 / f.Count));
        return numerator < 1e-12 ? 0
            : denominator < 1e-12 ? 1
            : Math.Clamp(numerator / denominator / (cluster.Length - 1), 0, 1);
    }

    /// <summary>Eq. 8 to 10, by way of the kernel of Eq. 5 and the estimator of Eq. 6.</summary>
    public Dictionary<string, double>[] Centre(string[][] cluster)
    {
        double lambda = Bandwidth(cluster);
        return
        [
            .. Columns.Select(j =>
            {
                var f = Frequencies(cluster, j);
                double Kernel(string x, string o) =>
                    x == o ? 1 - ((f.Count - 1.0) / f.Count * lambda) : lambda / f.Count;
                return f.Count == 0
                    ? Overall(j)
                    : f.Keys.ToDictionary(x => x, x => f.Sum(o => o.Value * Kernel(x, o.Key)));
            }),
        ];
    }

    /// <summary>For each cluster, a row's distance from it under the method.</summary>
    public Func<string[], double>[] Distances(Method method, int[] labels)
    {
        var clusters = labels.Distinct().Order().Select(label => Cluster(labels, label)).ToArray();
        if (method == Method.LatentClass)
            return [.. clusters.Select(cluster => NegativeLogWeight(cluster, clusters.Length))];

        var kind = method == Method.KModes ? Dissimilarity.SimpleMatching : Dissimilarity.Lin;
        double[] factors = [.. Columns.Select(_ => 1.0)];
        if (method == Method.Modified3)
            factors = [.. Modified3Weights(labels).Select(w => Math.Pow(Columns.Count(Varies) * w, 8))];
        return
        [
            .. clusters
                .Select(cluster => method == Method.KModes ? Modes(cluster) : Centre(cluster))
                .Select(centre =>
                    (Func<string[], double>)(x => Columns.Sum(j => factors[j] * Dis(kind, j, x[j], centre[j])))
                ),
        ];
    }

    public double[] Modified3Weights(int[] labels)
    {
        var centres = labels.Distinct().ToDictionary(label => label, label => Centre(Cluster(labels, label)));
        double[] d =
        [
            .. Columns.Select(j => rows.Select((x, i) => Dis(Dissimilarity.Lin, j, x[j], centres[labels[i]][j])).Sum()),
        ];
        if (d.All(cost => cost < 1e-12))
            return [.. Columns.Select(j => Varies(j) ? 1.0 / Columns.Count(Varies) : 0)];
        return
        [
            .. d.Select(dj => dj < 1e-12 ? 0 : 1 / d.Where(dt => dt >= 1e-12).Sum(dt => Math.Pow(dj / dt, 1.0 / 7))),
        ];
    }

    /// <summary>Eq. 18 for every row.</summary>
    public double[] Silhouettes(Dissimilarity kind, int[] labels) =>
        [
            .. Matrix(kind)
                .Select(
                    (distances, i) =>
                    {
                        var others = Enumerable
                            .Range(0, rows.Length)
                            .Where(other => other != i)
                            .ToLookup(other => labels[other], other => distances[other]);
                        if (!others.Contains(labels[i]) || others.Count == 1)
                            return 0;
                        double a = others[labels[i]].Average(),
                            b = others.Where(cluster => cluster.Key != labels[i]).Min(cluster => cluster.Average());
                        return Math.Max(a, b) < 1e-12 ? 0 : (b - a) / Math.Max(a, b);
                    }
                ),
        ];

    /// <summary>The log probability of the labels and cells, drawn one after another from Polya urns.</summary>
    public double Icl(int[] labels)
    {
        static double Urn(IEnumerable<string> draws, int kinds)
        {
            string[] drawn = [.. draws];
            return drawn
                .Select(
                    (draw, i) => Math.Log((drawn.Take(i).Count(other => other == draw) + 0.5) / (i + (kinds / 2.0)))
                )
                .Sum();
        }

        return Urn(labels.Select(label => $"{label}"), labels.Distinct().Count())
            + labels
                .Distinct()
                .Sum(label =>
                    Columns.Sum(j =>
                        ColumnWeights[j]
                        * Urn(Cluster(labels, label).Select(x => x[j]).Where(v => !Ignored(v)), Overall(j).Count)
                    )
                );
    }

    private bool Ignored(string value) => IgnoreMissing && value == "";

    private bool Varies(int j) => ColumnWeights[j] > 0 && Overall(j).Count > 1;

    /// <summary>Eq. 3.</summary>
    private Dictionary<string, double> Frequencies(string[][] cluster, int j)
    {
        string[] values = [.. cluster.Select(x => x[j]).Where(v => !Ignored(v))];
        return values.CountBy(v => v).ToDictionary(o => o.Key, o => (double)o.Value / values.Length);
    }

    /// <summary>Eq. 4.</summary>
    private Dictionary<string, double> Overall(int j) =>
        _overall.TryGetValue(j, out var f) ? f : _overall[j] = Frequencies(rows, j);

    /// <summary>Eq. 14.</summary>
    private double Dis(Dissimilarity kind, int j, string value, Dictionary<string, double> centre) =>
        Ignored(value) ? 0 : ColumnWeights[j] * centre.Sum(o => o.Value * Dsim(kind, j, value, o.Key));

    private Dictionary<string, double>[] Modes(string[][] cluster) =>
        [
            .. Columns.Select(j =>
            {
                var f = Frequencies(cluster, j);
                var commonest = f.OrderByDescending(o => o.Value)
                    .ThenBy(o => o.Key == "")
                    .ThenBy(o => o.Key, StringComparer.Ordinal);
                return f.Count == 0 ? Overall(j) : new Dictionary<string, double> { [commonest.First().Key] = 1 };
            }),
        ];

    private Func<string[], double> NegativeLogWeight(string[][] cluster, int k) =>
        x =>
            -Math.Log((cluster.Length + 0.5) / (rows.Length + (k / 2.0)))
            - Columns
                .Where(j => !Ignored(x[j]))
                .Sum(j =>
                    ColumnWeights[j]
                    * Math.Log(
                        (cluster.Count(y => y[j] == x[j]) + 0.5)
                            / (cluster.Count(y => !Ignored(y[j])) + (Overall(j).Count / 2.0))
                    )
                );
}
