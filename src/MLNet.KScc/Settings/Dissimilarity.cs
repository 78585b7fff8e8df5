
namespace MLNet.KScc;

/// <summary>
/// How to measure the dissimilarity of two different categories of a column. That of equal categories is always 0.
/// </summary>
public enum Dissimilarity
{
    /// <summary>
    /// Lin's measure: <c>1 - 2 log(f(a) + f(b)) / (log f(a) + log f(b))</c>, with f a category's share.
    /// </summary>
    Lin = 0,

    /// <summary>1 for any two different categories.</summary>
    SimpleMatching = 1,
}
