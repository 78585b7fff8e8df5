using System.Numerics;

namespace MLNet.KScc.Engine.Assigning;

/// <summary>
/// A <see cref="RowSet"/> that stores some columns separately, instead of packing them with the others into the few
/// numbers that make up a row (see <see cref="RowLayout"/>). The code that finds each row's nearest cluster handles the
/// packed columns itself, and uses the objects made here for these extra columns.
/// </summary>
internal interface IExtraColumns
{
    /// <param name="vectors">How many SIMD vectors are needed to hold one row's distances from all clusters.</param>
    IExtraDistances NewDistances(int vectors);

    IExtraTally NewTally(int clusters);
}

/// <summary>
/// Adds the extra columns' part of each distance to the sums that <see cref="SumKernel"/> makes for the packed columns.
/// </summary>
internal interface IExtraDistances
{
    /// <summary>
    /// Prepares for a pass with new distances. They are multiplied by <paramref name="scale"/> and rounded to integers.
    /// </summary>
    /// <returns>The most by which these columns can change the difference between two of a row's distances.</returns>
    long Load(DistanceTable distances, double scale);

    /// <summary>Adds these columns' distances to the sums of consecutive rows, as many as the span holds.</summary>
    void AddTo(Span<Vector<int>> sums, int firstRow);
}

/// <summary>
/// Counts the extra columns' categories in each cluster, as <see cref="Tally"/> does for the packed columns.
/// </summary>
internal interface IExtraTally
{
    void Clear();

    /// <summary>
    /// Counts these columns' categories by cluster into <paramref name="members"/>. The <paramref name="labels"/> give
    /// each row's cluster, in one array for each block of rows.
    /// </summary>
    void Count(ushort[][] labels, ClusterTable members);
}
