using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace MLNet.KScc.Interop;

/// <summary>
/// A transformer that is saved as a single array of bytes, its payload, inside an ML.NET model file (a .zip).
/// </summary>
internal interface ISaved<out TSelf>
{
    /// <summary>
    /// The eight-letter signature that ML.NET writes into the header of the saved entry, and the name by which ML.NET
    /// finds the loader.
    /// </summary>
    static abstract (string Signature, string Name) Entry { get; }

    static abstract TSelf FromPayload(IHostEnvironment environment, byte[] payload);
}

/// <summary>
/// Writes a transformer's payload into an ML.NET model file, and reads it back. See docs/reference/model-format.md.
/// </summary>
internal static class ModelFiles
{
    public const string ModelName = "KSccModel";
    public const string FeaturizerName = "KSccCategoricalToKey";

    /// <summary>
    /// The version in ML.NET's header, which never changes. Our format's version is inside the payload, so that a newer
    /// model gets our own error message and not ML.NET's.
    /// </summary>
    private const uint HeaderVersion = 0x00010001;

    public static void Save<T>(ModelSaveContext context, byte[] payload)
        where T : ISaved<T> =>
        Internals.Call(() =>
        {
            context.CheckAtModel();
            context.SetVersionInfo(Version(T.Entry));
            context.Writer.Write(payload);
        });

    // The assembly is named without its version, so that whichever version of this library is installed is asked to
    // load the file.
    private static VersionInfo Version((string Signature, string Name) entry) =>
        new(
            entry.Signature,
            HeaderVersion,
            HeaderVersion,
            HeaderVersion,
            loaderAssemblyName: typeof(ModelFiles).Assembly.GetName().Name,
            loaderSignature: entry.Name
        );

    /// <summary>
    /// Loads a saved transformer. ML.NET finds this class through the attributes in Loaders.cs, and calls <c>Create</c>
    /// by reflection.
    /// </summary>
    internal static class Loader<T>
        where T : ISaved<T>
    {
        internal static T Create(IHostEnvironment environment, ModelLoadContext context) =>
            T.FromPayload(environment, Internals.Call(() => Payload(context)));

        // The header states the payload's length. It is clamped to the bytes that are left, so that a damaged header
        // cannot cause a huge allocation.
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
