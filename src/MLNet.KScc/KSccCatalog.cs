using System.Runtime.InteropServices;
using MLNet.KScc;
using MLNet.KScc.Data;
using MLNet.KScc.Interop;

namespace Microsoft.ML;

/// <summary>Adds the featurizer, the trainer and the ways to judge a clustering to <see cref="MLContext"/>.</summary>
public static partial class KSccCatalog
{
    /// <summary>
    /// Makes an estimator that encodes several columns as one vector of ML.NET keys (category numbers). Each column's
    /// categories are numbered separately.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="outputColumnName">The name of the key vector.</param>
    /// <param name="inputColumnNames">
    /// Columns of text, numbers, booleans, dates or keys, and vectors of them. If none is given, all such columns. A
    /// <c>string[]</c> whose length varies is read only if it is named, as a list of answers.
    /// </param>
    public static CategoricalToKeyEstimator CategoricalToKey(
        this TransformsCatalog.CategoricalTransforms catalog,
        string outputColumnName,
        params string[] inputColumnNames
    ) =>
        catalog.CategoricalToKey(
            new CategoricalToKeyEstimator.Options
            {
                OutputColumnName = outputColumnName,
                InputColumnNames = inputColumnNames,
            }
        );

    /// <summary>
    /// Encodes several columns as one vector of keys, with options for cutting numbers into ranges, ordering
    /// categories, normalising text and recognising missing values.
    /// </summary>
    public static CategoricalToKeyEstimator CategoricalToKey(
        this TransformsCatalog.CategoricalTransforms catalog,
        CategoricalToKeyEstimator.Options options
    ) => new(Internals.Environment(catalog), options);

    /// <summary>Makes a trainer that clusters keys, and chooses the number of clusters by silhouette.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="featureColumnName">The key vector to cluster.</param>
    /// <param name="minClusters">The least k to try.</param>
    /// <param name="maxClusters">The greatest k to try.</param>
    /// <param name="exampleWeightColumnName">A column of row weights, if any.</param>
    public static KSccTrainer KScc(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = "Features",
        int minClusters = 2,
        int maxClusters = 10,
        string? exampleWeightColumnName = null
    ) =>
        catalog.KScc(
            new KSccTrainer.Options
            {
                FeatureColumnName = featureColumnName,
                MinClusters = minClusters,
                MaxClusters = maxClusters,
                ExampleWeightColumnName = exampleWeightColumnName,
            }
        );

    /// <summary>Makes a trainer for one number of clusters. Its parameters are those of <c>KMeans</c>.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="featureColumnName">The key vector to cluster.</param>
    /// <param name="exampleWeightColumnName">A column of row weights, if any.</param>
    /// <param name="numberOfClusters">
    /// The number of clusters. It has no default, so that a call without it goes to the overload that searches a range.
    /// </param>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "ApiDesign",
        "RS0026",
        Justification = "Its last parameter is required, so no call is ambiguous."
    )]
    public static KSccTrainer KScc(
        this ClusteringCatalog.ClusteringTrainers catalog,
        [Optional, DefaultParameterValue("Features")] string featureColumnName,
        [Optional, DefaultParameterValue(null)] string? exampleWeightColumnName,
        int numberOfClusters
    ) =>
        catalog.KScc(
            featureColumnName,
            Require.Between(numberOfClusters, 2, Limits.Clusters, nameof(numberOfClusters)),
            numberOfClusters,
            exampleWeightColumnName
        );

    /// <summary>
    /// Makes a trainer with the settings that we recommend for surveys and other data about people. See
    /// <see cref="KSccTrainer.Options.Auto"/>. It is only the trainer's part of the tool's <c>--auto</c>: it warns of
    /// ids, dates and several spellings of one category, which <c>Segmentation.Fit</c> would leave out or merge.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="featureColumnName">The key vector to cluster.</param>
    /// <param name="exampleWeightColumnName">A column of row weights, if any.</param>
    public static KSccTrainer KSccAuto(
        this ClusteringCatalog.ClusteringTrainers catalog,
        string featureColumnName = "Features",
        string? exampleWeightColumnName = null
    )
    {
        var options = KSccTrainer.Options.Auto();
        options.FeatureColumnName = featureColumnName;
        options.ExampleWeightColumnName = exampleWeightColumnName;
        return catalog.KScc(options);
    }

    /// <summary>Makes a trainer that clusters keys, with a choice of method and all other options.</summary>
    public static KSccTrainer KScc(this ClusteringCatalog.ClusteringTrainers catalog, KSccTrainer.Options options) =>
        new(Internals.Environment(catalog), options);
}
