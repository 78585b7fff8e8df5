using Microsoft.ML;
using MLNet.KScc;
using MLNet.KScc.Interop;

// These attributes tell ML.NET which loader to call for each of our transformers in a saved model. The file is at the
// project's root because it refers both to the Interop folder and to classes that depend on Interop, and so would make
// a dependency cycle if it were inside Interop.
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
