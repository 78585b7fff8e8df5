using System.IO.Compression;
using System.IO.Hashing;
using Microsoft.ML;

namespace MLNet.KScc.Cli;

/// <summary>A .zip that holds <c>CategoricalToKey</c> followed by a <see cref="KSccModel"/>.</summary>
internal sealed record SavedModel(CategoricalToKeyTransformer Featurizer, KSccModel Model, DataViewSchema? InputSchema)
{
    public static SavedModel Load(MLContext ml, string path)
    {
        if (!File.Exists(path))
            throw new FileNotFoundException($"There is no model file '{path}'.");

        ITransformer loaded;
        DataViewSchema? schema;
        using var stream = File.OpenRead(path);
        try
        {
            CheckArchive(stream);
            loaded = ml.Model.Load(stream, out schema);
        }
        catch (Exception error)
        {
            var cause = App.Cause(error);
            bool ours =
                cause is NotSupportedException || cause.Message.StartsWith("The model ", StringComparison.Ordinal);
            throw new InvalidDataException(
                $"Cannot load '{path}'. "
                    + (
                        ours
                            ? cause.Message
                            : $"It is damaged, or not a model that kscc saved ({cause.Message.TrimEnd('.')})."
                    ),
                error
            );
        }

        return loaded.Steps().ToArray() is [CategoricalToKeyTransformer featurizer, KSccModel model]
            ? new SavedModel(featurizer, model, schema)
            : throw new InvalidDataException(
                $"'{path}' is an ML.NET model, but not CategoricalToKey followed by KScc, which is what kscc can use."
            );
    }

    /// <summary>
    /// ML.NET does not check the archive's checksums, and would believe the lengths in a damaged entry.
    /// </summary>
    private static void CheckArchive(Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        foreach (var entry in archive.Entries)
        {
            var crc = new Crc32();
            using var content = entry.Open();
            crc.Append(content);
            if (crc.GetCurrentHashAsUInt32() != entry.Crc32)
                throw new InvalidDataException($"the checksum of {entry.FullName} does not match");
        }

        stream.Position = 0;
    }
}
