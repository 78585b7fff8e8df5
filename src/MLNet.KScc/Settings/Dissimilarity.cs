
namespace MLNet.KScc;

/// <summary>How unlike two different categories of a column are. Equal categories are always at 0.</summary>
public enum Dissimilarity
{
    /// <summary>
    /// Lin's measure: <c>1 - 2 log(f(a) + f(b)) / (log f(a) + log f(b))</c>, with f a category's share.
    /// </summary>
    Lin = 0,

    /// <summary>1 for any two different categories.</summary>
    SimpleMatching = 1,
}
