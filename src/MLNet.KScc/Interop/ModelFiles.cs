using Microsoft.ML;
using Microsoft.ML.Runtime;
using MLNet.KScc;
using MLNet.KScc.Interop;

[assembly: LoadableClass(
    typeof(KSccModel),
    typeof(ModelFiles.ModelLoader),
    null,
    typeof(SignatureLoadModel),
    "k-SCC model",
    ModelFiles.ModelName
)]
[assembly: LoadableClass(
    typeof(CategoricalToKeyTransformer),
    typeof(ModelFiles.FeaturizerLoader),
    null,
    typeof(SignatureLoadModel),
    "Categorical to key",
    ModelFiles.FeaturizerName
)]

namespace MLNet.KScc.Interop;

/// <summary>
/// Puts our payloads into ML.NET's .zip, and tells ML.NET how to load them. See docs/model-format.md.
/// </summary>
internal static class ModelFiles
{
    public const string ModelName = "KSccModel";
    public const string FeaturizerName = "KSccCategoricalToKey";

    private const string ModelSignature = "KSCCMODL";
    private const string FeaturizerSignature = "KSCCCKEY";

    /// <summary>
    /// The version of this wrapping. The format's version is inside the payload, where the error is ours to word.
    /// </summary>
    private const uint Wrapping = 0x00010001;

    public static void SaveModel(ModelSaveContext context, byte[] payload) =>
        Save(context, ModelSignature, ModelName, payload);

    public static void SaveFeaturizer(ModelSaveContext context, byte[] payload) =>
        Save(context, FeaturizerSignature, FeaturizerName, payload);

    // The simple assembly name lets any version of this library be asked to load the file.
    private static VersionInfo Version(string signature, string name) =>
        new(
            signature,
            Wrapping,
            Wrapping,
            Wrapping,
            loaderAssemblyName: typeof(ModelFiles).Assembly.GetName().Name,
            loaderSignature: name
        );

    private static void Save(ModelSaveContext context, string signature, string name, byte[] payload) =>
        Internals.Call(() =>
        {
            context.CheckAtModel();
            context.SetVersionInfo(Version(signature, name));
            context.Writer.Write(payload);
        });

    // ML.NET has checked the header's length against the stream's.
    private static byte[] Load(ModelLoadContext context, string signature, string name) =>
        Internals.Call(() =>
        {
            context.CheckAtModel(Version(signature, name));
            long left = context.Reader.BaseStream.Length - context.Reader.BaseStream.Position;
            return context.Reader.ReadBytes(
                (int)Math.Clamp(context.Header.CbModel, 0, Math.Min(left, Array.MaxLength))
            );
        });

    internal static class ModelLoader
    {
        internal static KSccModel Create(IHostEnvironment environment, ModelLoadContext context) =>
            KSccModel.Load(environment, Load(context, ModelSignature, ModelName));
    }

    internal static class FeaturizerLoader
    {
        internal static CategoricalToKeyTransformer Create(IHostEnvironment environment, ModelLoadContext context) =>
            CategoricalToKeyTransformer.Load(environment, Load(context, FeaturizerSignature, FeaturizerName));
    }
}
