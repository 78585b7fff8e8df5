using MLNet.KScc.Engine;
using MLNet.KScc.Engine.Assigning;
using MLNet.KScc.Engine.Criteria;

namespace MLNet.KScc.Tests;

/// <summary>A featurizer and a model, fitted together.</summary>
internal sealed class Fitted
{
    public Fitted(
        IDataView data,
        KSccTrainer.Options options = null,
        CategoricalToKeyEstimator.Options features = null,
        Kernel? kernel = null
    )
    {
        options ??= new();
        Data = data;
        Featurizer = Ml
            .Transforms.Categorical.CategoricalToKey(
                features ?? new() { ExampleWeightColumnName = options.ExampleWeightColumnName }
            )
            .Fit(data);
        Model = new KSccTrainer(Ml, options, kernel).Fit(Keyed);
    }

    public MLContext Ml { get; } = new(seed: 0);

    public IDataView Data { get; }

    public CategoricalToKeyTransformer Featurizer { get; }

    public KSccModel Model { get; }

    public IDataView Keyed => Featurizer.Transform(Data);

    public ITransformer Chain => Featurizer.Append(Model);

    public Scored Training => Score(Data);

    /// <summary>Every figure of the search, to compare two fits exactly.</summary>
    public string Figures =>
        string.Join(
            "\n",
            [
                .. Model.Candidates.Select(c =>
                    $"{c.NumberOfClusters} {c.Silhouette:R} {c.Cost:R} {c.Icl:R} {c.Fit?.LogLikelihood:R} {c.Fit?.Entropy:R} {c.Fit?.StartsAtBest} {c.Replicability:R} {c.HeldOutGain:R}"
                ),
                .. Model.Clusters.Select(c =>
                    $"{c.Size:R} {c.Silhouette:R} {c.Bandwidth:R} {c.EstimatedShare:R} {c.Name}"
                ),
            ]
        );

    public Scored Score(IDataView data) => new(Chain.Transform(data));

    public ITransformer Reloaded()
    {
        using var stream = new MemoryStream();
        Ml.Model.Save(Chain, Data.Schema, stream);
        stream.Position = 0;
        return new MLContext().Model.Load(stream, out _);
    }
}

/// <summary>The three output columns, with labels from 0.</summary>
internal sealed class Scored(IDataView data)
{
    public int[] Labels { get; } = [.. data.GetColumn<uint>("PredictedLabel").Select(label => (int)label - 1)];

    public float[][] Scores { get; } = [.. data.GetColumn<float[]>("Score")];

    public float[] Silhouettes { get; } = [.. data.GetColumn<float>("Silhouette")];

    public void AssertSameAs(Scored other)
    {
        Assert.Equal(other.Labels, Labels);
        Assert.Equal(other.Scores.SelectMany(row => row).ToArray(), Scores.SelectMany(row => row).ToArray());
        Assert.Equal(other.Silhouettes, Silhouettes);
    }
}
