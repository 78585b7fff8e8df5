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
            loaded = ml.Model.Load(stream, out schema);
        }
        catch (Exception error)
        {
            var cause = App.Cause(error);
            bool ours = cause is NotSupportedException || cause.Message.StartsWith("The model ", StringComparison.Ordinal);
            throw new InvalidDataException(
                $"Cannot load '{path}'. " + (ours ? cause.Message : $"It is damaged, or not a model that kscc saved ({cause.Message.TrimEnd('.')})."), error);
        }

        return Steps(loaded).ToArray() is [CategoricalToKeyTransformer featurizer, KSccModel model]
            ? new SavedModel(featurizer, model, schema)
            : throw new InvalidDataException($"'{path}' is an ML.NET model, but not CategoricalToKey followed by KScc, which is what kscc can use.");
    }

    private static IEnumerable<ITransformer> Steps(ITransformer model) =>
        model is IEnumerable<ITransformer> chain ? chain.SelectMany(Steps) : [model];
}
