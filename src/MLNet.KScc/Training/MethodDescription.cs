
namespace MLNet.KScc;

/// <summary>
/// The names and properties of a clustering <see cref="Method"/>, for a program that lists the methods or describes
/// their results.
/// </summary>
public sealed class MethodDescription
{
    private readonly ClusteringMethod _method;

    private MethodDescription(ClusteringMethod method) => _method = method;

    /// <summary>Its name in running text, such as <c>k-SCC</c> or <c>latent class</c>.</summary>
    public string Name => _method.Name;

    /// <summary>Its name in flags and JSON, such as <c>kscc</c> or <c>latent-class</c>.</summary>
    public string Id => _method.Id;

    /// <summary>The smallest number of clusters that the method can return.</summary>
    public int LeastClusters => _method.LeastClusters;

    /// <summary>Whether the silhouette chooses its k. If not, a likelihood does.</summary>
    public bool ChoosesBySilhouette => _method is not LatentClassMethod;

    /// <summary>Describes a method.</summary>
    public static MethodDescription Of(Method method) => new(ClusteringMethod.For(method));
}
