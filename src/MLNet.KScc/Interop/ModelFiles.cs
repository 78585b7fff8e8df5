using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace MLNet.KScc.Interop;

/// <summary>A transformer that is saved as one payload in ML.NET's .zip.</summary>
internal interface ISaved<out TSelf>
{
    /// <summary>The eight letters in the entry's header, and the name that ML.NET finds the loader by.</summary>
    static abstract (string Signature, string Name) Entry { get; }

    static abstract TSelf FromPayload(IHostEnvironment environment, byte[] payload);
}

/// <summary>Puts our payloads into ML.NET's .zip, and takes them out again. See docs/model-format.md.</summary>
internal static class ModelFiles
{
    public const string ModelName = "KSccModel";
    public const string FeaturizerName = "KSccCategoricalToKey";

    /// <summary>
    /// The version in ML.NET's header, which never changes. Our format's version is inside the payload, so that a newer
    /// model gets our own error message and not ML.NET's.
    /// </summary>
    private const uint Wrapping = 0x00010001;

    public static void Save<T>(ModelSaveContext context, byte[] payload)
        where T : ISaved<T> =>
        Internals.Call(() =>
        {
            context.CheckAtModel();
            context.SetVersionInfo(Version(T.Entry));
            context.Writer.Write(payload);
        });

    // The simple assembly name lets any version of this library be asked to load the file.
    private static VersionInfo Version((string Signature, string Name) entry) =>
        new(
            entry.Signature,
            Wrapping,
            Wrapping,
            Wrapping,
            loaderAssemblyName: typeof(ModelFiles).Assembly.GetName().Name,
            loaderSignature: entry.Name
        );

    /// <summary>ML.NET calls this by reflection. Loaders.cs registers it.</summary>
    internal static class Loader<T>
        where T : ISaved<T>
    {
        internal static T Create(IHostEnvironment environment, ModelLoadContext context) =>
            T.FromPayload(environment, Internals.Call(() => Payload(context)));

        // ML.NET has checked the header's length against the stream's.
        private static byte[] Payload(ModelLoadContext context)
        {
            context.CheckAtModel(Version(T.Entry));
            long left = context.Reader.BaseStream.Length - context.Reader.BaseStream.Position;
            return context.Reader.ReadBytes(
                (int)Math.Clamp(context.Header.CbModel, 0, Math.Min(left, Array.MaxLength))
            );
        }
    }
}
