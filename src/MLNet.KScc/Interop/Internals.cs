using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

[assembly: IgnoresAccessChecksTo("Microsoft.ML.Core")]
[assembly: IgnoresAccessChecksTo("Microsoft.ML.Data")]

namespace MLNet.KScc.Interop;

/// <summary>
/// Guards the use of ML.NET's internal APIs, which a transformer needs in order to save, load and export itself. Every
/// such use is in this folder and runs inside <see cref="Call{T}"/>.
/// </summary>
internal static class Internals
{
    /// <summary>
    /// Runs code that uses ML.NET's internals, and explains the failure if the installed version lacks one. The code is
    /// passed as a delegate because a missing member is detected when the code is JIT-compiled, and that must happen
    /// inside the try block.
    /// </summary>
    public static T Call<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (error is MemberAccessException or TypeLoadException)
        {
            string? version = typeof(MLContext)
                .Assembly.GetCustomAttributes(false)
                .OfType<System.Reflection.AssemblyInformationalVersionAttribute>()
                .FirstOrDefault()
                ?.InformationalVersion;
            throw new NotSupportedException(
                $"MLNet.KScc does not work with Microsoft.ML {version?.Split('+')[0]}, whose internals differ from "
                    + "those of the tested versions, 5.0.1 and 6.0.0. Use one of those, or a newer MLNet.KScc.",
                error
            );
        }
    }

    public static void Call(Action use) =>
        Call(() =>
        {
            use();
            return 0;
        });

    /// <summary>The environment behind a catalog. ML.NET throws the usual error if the catalog is null.</summary>
    public static IHostEnvironment Environment(TransformsCatalog.CategoricalTransforms catalog) =>
        Call(() => CatalogUtils.GetEnvironment(catalog));

    public static IHostEnvironment Environment(ClusteringCatalog.ClusteringTrainers catalog) =>
        Call(() => CatalogUtils.GetEnvironment(catalog));

    public static IHostEnvironment Environment(ClusteringCatalog catalog) =>
        Call(() => CatalogUtils.GetEnvironment(catalog));

    /// <summary>The seed that the <see cref="MLContext"/> was made with.</summary>
    public static int? Seed(IHostEnvironment environment) =>
        Call(() => (environment as IHostEnvironmentInternal)?.Seed);

    public static void Log(IHostEnvironment environment, string message) =>
        Call(() =>
        {
            using var channel = environment.Start("KScc");
            channel.Info(MessageSensitivity.None, "{0}", message);
        });

    public static void Warn(IHostEnvironment environment, string message) =>
        Call(() =>
        {
            using var channel = environment.Start("KScc");
            channel.Warning(MessageSensitivity.None, "{0}", message);
        });

    /// <summary>
    /// Converts a column, with its annotations, to the shape that an estimator reports for its output.
    /// </summary>
    public static SchemaShape.Column Shape(DataViewSchema.DetachedColumn column) =>
        Call(() =>
        {
            var schema = new DataViewSchema.Builder();
            schema.AddColumns([column]);
            return SchemaShape.Create(schema.ToSchema())[0];
        });
}
