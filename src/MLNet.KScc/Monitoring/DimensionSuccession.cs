using MLNet.KScc.ModelData;

namespace MLNet.KScc.Monitoring;

/// <summary>
/// Gives the dimensions of new rows the numbers and directions of an earlier model's. Dimensions of nearly equal share
/// may swap numbers from one wave to the next, and one whose columns load both ways may swap its ends.
/// </summary>
/// <param name="previous">The earlier model.</param>
/// <param name="columns">The columns of the new rows.</param>
/// <param name="domain">Their categories.</param>
/// <param name="found">Their dimensions.</param>
internal sealed class DimensionSuccession(ModelState previous, NamedColumn[] columns, Domain domain, DimensionSet found)
{
    /// <summary>
    /// Two dimensions are the same one if the cosine of their loadings (Tucker's congruence) is at least this. An even
    /// blend of two unrelated dimensions has 0.71 with each.
    /// </summary>
    private const double MinCongruence = 0.75;

    /// <param name="needed">Some of the earlier model's dimensions, from 0.</param>
    /// <returns>
    /// The new dimensions in their new order, the index that each had in <c>found</c>, and where the needed ones are.
    /// </returns>
    /// <exception cref="ArgumentException">A needed dimension has no match.</exception>
    public (DimensionSet Dimensions, int[] Order, int[] Needed) Follow(int[] needed)
    {
        double[][] congruences = Congruences();
        int[] was = HungarianMethod.Match(
            Array.ConvertAll(congruences, row => Array.ConvertAll(row, value => Math.Abs(value) - MinCongruence))
        );
        foreach (int lost in needed.Except(was))
            throw new ArgumentException(
                $"Dimension {lost + 1} of the previous model is not found in these rows, so its segments "
                    + "cannot be made again. Score the rows with that model, or split afresh without it."
            );

        // A dimension keeps its number if there still are that many. The free numbers go to the others in turn.
        int[] all = [.. Enumerable.Range(0, was.Length)];
        var rest = new Queue<int>(all.Where(d => was[d] < 0 || was[d] >= was.Length));
        int[] order = Array.ConvertAll(all, number =>
            Array.IndexOf(was, number) is >= 0 and int d ? d : rest.Dequeue()
        );
        Dimension Pointed(int d) => was[d] >= 0 && congruences[d][was[d]] < 0 ? Reversed(found.All[d]) : found.All[d];
        return (
            found with
            {
                All = Array.ConvertAll(order, Pointed),
            },
            order,
            Array.ConvertAll(needed, old => Array.FindIndex(order, d => was[d] == old))
        );
    }

    private static Dimension Reversed(Dimension dimension) =>
        dimension with
        {
            Coefficients = Array.ConvertAll(dimension.Coefficients, value => -value),
            Loadings = Array.ConvertAll(dimension.Loadings, value => -value),
        };

    private static double Cosine(IEnumerable<(double Old, double New)> pairs)
    {
        double lengths = Math.Sqrt(pairs.Sum(pair => pair.Old * pair.Old) * pairs.Sum(pair => pair.New * pair.New));
        return lengths > 0 ? pairs.Sum(pair => pair.Old * pair.New) / lengths : 0;
    }

    /// <summary>The congruence of each new dimension with each old one, over the columns that both have.</summary>
    private double[][] Congruences()
    {
        var places = previous.Columns.Select((column, j) => (column.Name, j)).ToDictionary();
        (int Old, int New, int Sign)[] shared =
        [
            .. from j in Enumerable.Range(0, columns.Length)
            where places.ContainsKey(columns[j].Name)
            let old = places[columns[j].Name]
            select (old, j, IsReversed(old, j) ? -1 : 1),
        ];
        return Array.ConvertAll(found.All, now =>
            Array.ConvertAll(previous.Dimensions.All, old =>
                Cosine(shared.Select(column => (old.Loadings[column.Old], column.Sign * now.Loadings[column.New])))
            )
        );
    }

    /// <summary>
    /// Whether a column's answers now have values of the opposite sign, as unordered ones may. Grades always rise.
    /// </summary>
    private bool IsReversed(int old, int j)
    {
        var values = previous
            .Columns[old]
            .Categories.Select((text, v) => (text, previous.Dimensions.Values[previous.Fitted.Domain.Offsets[old] + v]))
            .ToDictionary();
        var pairs = columns[j]
            .Categories.Select((text, v) => (values.GetValueOrDefault(text), found.Values[domain.Offsets[j] + v]));
        return columns[j].Grades is [] && Cosine(pairs) < 0;
    }
}
