namespace MLNet.KScc.Engine.Dependence;

/// <summary>
/// Finds what a program for latent classes saved into a file: a probability for each class, in neighbouring columns,
/// and next to those each row's likeliest class. Together they would survive the loss of any one column.
/// </summary>
internal static class EarlierClasses
{
    /// <summary>Saved probabilities are rounded, so their sum may miss 1 by this much.</summary>
    private const double MaxRounding = 0.02;

    /// <summary>The indexes of a column's probabilities if it is such a class, and otherwise null.</summary>
    public static int[]? ProbabilitiesOf(CodedColumn[] columns, int column)
    {
        int k = columns[column].Counts.Length;
        foreach (int first in (int[])[column - k, column + 1])
        {
            if (
                k > 1
                && first >= 0
                && first + k <= columns.Length
                && IsLikeliest(columns[column], columns[first..(first + k)])
            )
                return [.. Enumerable.Range(first, k)];
        }

        return null;
    }

    private static bool IsLikeliest(CodedColumn classes, CodedColumn[] probabilities)
    {
        if (!Array.TrueForAll(probabilities, column => column is { IsAmount: true, Numbers: not null }))
            return false;
        var likeliest = new int[classes.Codes.Length];
        for (int row = 0; row < likeliest.Length; row++)
        {
            double[] own = Array.ConvertAll(probabilities, column => column.Numbers![row]);
            if (classes.Codes[row] != CodedColumn.Blank && !(Math.Abs(Lanes.Sum(own) - 1) <= MaxRounding))
                return false;
            likeliest[row] =
                classes.Codes[row] == CodedColumn.Blank ? CodedColumn.Blank : Array.IndexOf(own, own.Max());
        }

        return Copies.IsRecode(CodedColumn.Of([], likeliest), classes);
    }
}
