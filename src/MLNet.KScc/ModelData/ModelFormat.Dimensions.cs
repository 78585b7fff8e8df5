using MLNet.KScc.Storage;

namespace MLNet.KScc.ModelData;

// This part reads and writes the dimensions, which format version 4 added.
internal static partial class ModelFormat
{
    /// <summary>No value or coefficient of a dimension comes near this. It keeps a damaged file's places finite.</summary>
    private const double MaxDimensionTerm = 1e12;

    private static void WriteDimensions(PayloadWriter writer, DimensionSet dimensions)
    {
        writer.List(dimensions.All, dimension =>
        {
            writer.Number(dimension.Share);
            writer.Number(dimension.Replicability);
            Array.ForEach(dimension.Coefficients, writer.Number);
            Array.ForEach(dimension.Loadings, writer.Number);
        });
        Array.ForEach(dimensions.Values, writer.Number);
    }

    private static DimensionSet ReadDimensions(PayloadReader reader, Domain domain)
    {
        double[] Numbers(int count, double most, string what) =>
            [.. Enumerable.Range(0, count).Select(_ => reader.Number(-most, most, what))];
        var all = reader.List(0, DimensionFit.MaxDimensions, "dimensions", () =>
        {
            double share = reader.Number(0, 1, "a dimension's share");
            double replicability = reader.Number(0, 1, "a dimension's replicability");
            double[] coefficients = Numbers(domain.Columns.Length, MaxDimensionTerm, "a coefficient");
            return new Dimension(coefficients, Numbers(domain.Columns.Length, 1, "a loading"), share, replicability);
        });
        return all is []
            ? DimensionSet.None
            : new(Numbers(domain.EveryRow, MaxDimensionTerm, "an answer's value"), all);
    }
}
