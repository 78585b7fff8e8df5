using Microsoft.ML;
using MLNet.KScc;
using MLNet.KScc.Interop;

// These attributes tell ML.NET which class to load when a .zip names one of ours. They are outside every folder because
// they refer both to Interop and to the classes that depend on Interop.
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
