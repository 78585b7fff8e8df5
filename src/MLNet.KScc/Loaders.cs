using Microsoft.ML;
using MLNet.KScc;
using MLNet.KScc.Interop;

// These tell ML.NET which class to load when a .zip names one of ours. They stand above all folders, since they join
// Interop to the classes that are built on it.
[assembly: LoadableClass(
    typeof(KSccModel),
    typeof(ModelFiles.Loader<KSccModel>),
    null,
    typeof(SignatureLoadModel),
    "k-SCC model",
    ModelFiles.ModelName
)]
[assembly: LoadableClass(
    typeof(CategoricalToKeyTransformer),
    typeof(ModelFiles.Loader<CategoricalToKeyTransformer>),
    null,
    typeof(SignatureLoadModel),
    "Categorical to key",
    ModelFiles.FeaturizerName
)]
