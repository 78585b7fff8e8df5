using Microsoft.ML;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;
using static System.FormattableString;

namespace MLNet.KScc.Profiles;

/// <summary>
/// The bases of a model's shares. A base is the number of people on whom a share rests. Survey weights count in a share
/// but not in its base, while a row whose weight is a count stands for that many people.
/// </summary>
internal sealed class Bases
{
    /// <summary>A base under this is marked wherever it is shown, as is usual in survey reports.</summary>
    public const int MinReliable = 30;

    public const string SmallMark = "*";

    private readonly ModelState _model;
    private readonly ClusterTable _people;

    private Bases(ModelState model, ClusterTable people)
    {
        _model = model;
        _people = people;
    }

    /// <summary>The footnote for <see cref="SmallMark"/>.</summary>
    public static string OnSmall => $"{SmallMark} marks a base under {MinReliable}, whose shares are only rough.";

    /// <summary>The base of the clusters' shares of the whole.</summary>
    public double Total => Lanes.Sum(_people.Sizes);

    /// <summary>What a base counts, in the plural.</summary>
    public string Unit => _people == _model.Fitted.Members ? UnitOfSizes(_model) : "rows";

    /// <inheritdoc cref="Weighting(ModelState)"/>
    public string? OnWeights => Weighting(_model);

    /// <summary>A sentence that says how a model's figures are weighted, or null if they are not.</summary>
    public static string? Weighting(ModelState model) => Weighting(model.Plan.Names.Weight, model.Intake.Weights);

    /// <summary>A sentence that says how figures are weighted by a column, or null if they are not.</summary>
    public static string? Weighting(string? column, WeightKind kind) =>
        kind switch
        {
            WeightKind.None => null,
            WeightKind.Counts => $"Weighted by {column}: each row counts as that many cases, in the bases too.",
            _ => $"Weighted by {column}: shares and means are weighted, and bases count rows.",
        };

    /// <summary>What a model's cluster sizes count, in the plural.</summary>
    public static string UnitOfSizes(ModelState model) =>
        model.Intake.Weights switch
        {
            WeightKind.None => "rows",
            WeightKind.Counts => "cases",
            _ => "weighted cases",
        };

    /// <summary>The bases that a model knows by itself. Under survey weights they are weighted.</summary>
    public static Bases WithoutRows(ModelState model) => new(model, model.Fitted.Members);

    /// <summary>Whether a base is marked. An empty base is not, since it has no shares.</summary>
    public static bool IsSmall(double people) => people is > 0 and < MinReliable;

    /// <summary>A base as text, with its mark if it is small.</summary>
    public static string Text(double people) => Invariant($"{people:N0}{(IsSmall(people) ? SmallMark : "")}");

    /// <inheritdoc cref="Count(ModelState[], IDataView, CancellationToken)"/>
    public static Bases Count(ModelState model, IDataView keyed, CancellationToken cancellation) =>
        Count([model], keyed, cancellation)[0];

    /// <summary>
    /// Finds the bases of models that were fitted on the same rows. A model keeps only weighted counts, so under survey
    /// weights the rows are read once more.
    /// </summary>
    public static Bases[] Count(ModelState[] models, IDataView keyed, CancellationToken cancellation)
    {
        if (models[0].Intake.Weights != WeightKind.Survey)
            return Array.ConvertAll(models, WithoutRows);

        var tables = Array.ConvertAll(models, model => new ClusterTable(model.Fitted.Domain, model.Fitted.Clusters));
        var translations = Array.ConvertAll(models, model => new ModelRows(model, keyed.Schema).Translation);
        var scorers = Array.ConvertAll(models, model => new RowScorer(model.Fitted));
        using var rows = new CountedRows(models[0], keyed, keyed, [], cancellation);
        while (rows.MoveNext())
        {
            for (int i = 0; i < models.Length; i++)
                Add(tables[i], translations[i].Assign(rows.Keys, scorers[i]), scorers[i].Entries);
        }

        return [.. models.Zip(tables, (model, people) => new Bases(model, people))];
    }

    /// <summary>How many people a cluster has.</summary>
    public double Of(KSccCluster cluster) => _people.Sizes[cluster.Id - 1];

    /// <summary>
    /// The base of a trait's share of its cluster. It is less than the cluster's if some of its people left the
    /// question blank and the model ignores blanks.
    /// </summary>
    public double Of(KSccCluster cluster, KSccTrait trait) => Lanes.Sum(_people.Categories(trait.Slot, cluster.Id - 1));

    /// <summary>A cluster's base in words, such as "412 rows".</summary>
    public string InWords(KSccCluster cluster) => $"{Text(Of(cluster))} {Unit}";

    /// <summary>A trait's base in words, such as "base 380", or null if it is the cluster's own.</summary>
    public string? OnTrait(KSccCluster cluster, KSccTrait trait) =>
        Of(cluster, trait) < Of(cluster) ? $"base {Text(Of(cluster, trait))}" : null;

    /// <summary>Whether a cluster, or any of some of its traits, has a small base.</summary>
    public bool AnyIsSmall(KSccCluster cluster, IEnumerable<KSccTrait> traits) =>
        IsSmall(Of(cluster)) || traits.Any(trait => IsSmall(Of(cluster, trait)));

    /// <summary>
    /// A sentence with the bases of the shares in a cluster's summary, or null if they are all the cluster's own.
    /// </summary>
    public string? OnSummary(KSccCluster cluster) =>
        cluster.SummaryTraits is var traits && traits.Any(trait => OnTrait(cluster, trait) is not null)
            ? $"Of those who answered: {Wording.List(traits.Select(trait => Text(Of(cluster, trait))))} {Unit}."
            : null;

    [MethodImpl(Hot.Loop)]
    private static void Add(ClusterTable people, int cluster, int[] entries)
    {
        people.Sizes[cluster]++;
        foreach (int entry in entries)
        {
            // The entries beyond the table stand for values that training did not see.
            if (entry < people.Domain.EveryRow)
                people[entry, cluster]++;
        }
    }
}
