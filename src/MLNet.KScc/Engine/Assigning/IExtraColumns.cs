using System.Numerics;

namespace MLNet.KScc.Engine.Assigning;

/// <summary>
/// A <see cref="RowSet"/> that keeps some columns outside its fields, in a form of its own. The kernels handle the
/// fields, and call on these objects for the other columns.
/// </summary>
internal interface IExtraColumns
{
    /// <param name="vectors">How many vectors one row's distances take up.</param>
    IExtraDistances NewDistances(int vectors);

    IExtraTally NewTally(int clusters);
}

/// <summary>What <see cref="SumKernel"/> does for fields, for the extra columns.</summary>
internal interface IExtraDistances
{
    /// <summary>Takes the distances to add, which are multiplied by the scale and rounded.</summary>
    /// <returns>The most by which these columns can change the difference between two of a row's distances.</returns>
    long Load(DistanceTable distances, double scale);

    /// <summary>Adds these columns' distances to the sums of consecutive rows, as many as the span holds.</summary>
    void AddTo(Span<Vector<int>> sums, int firstRow);
}

/// <summary>What <see cref="Tally"/> does for fields, for the extra columns.</summary>
internal interface IExtraTally
{
    void Clear();

    /// <summary>Writes these columns' counts under the given labels, an array for each block, into the table.</summary>
    void Count(ushort[][] labels, ClusterTable members);
}
