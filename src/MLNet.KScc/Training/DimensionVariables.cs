using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Training;

/// <summary>Decides which numbers stand for the answers of each clustered column when dimensions are sought.</summary>
internal static class DimensionVariables
{
    /// <summary>An unordered answer gets a feature of its own if this share of those who answered gave it.</summary>
    private const double MinAnswerShare = 0.05;

    /// <summary>The variables, in the order of their names, so that the order of the table's columns does not matter.</summary>
    /// <param name="columns">The columns' names and formats.</param>
    /// <param name="domain">The same columns, with their scales and weights.</param>
    /// <param name="redundant">The copies, which are left out, and the one-hot blocks, each of which is one variable.</param>
    [MethodImpl(Cold.Once)]
    public static Variable[] Of(NamedColumn[] columns, Domain domain, IEnumerable<Redundant> redundant)
    {
        HashSet<int> copies =
        [
            .. redundant.Where(one => one.Kind != RedundantKind.OneHot).SelectMany(one => one.Reweighted),
        ];
        Dictionary<int, int> blockOf = [];
        foreach (int[] block in redundant.Where(one => one.Kind == RedundantKind.OneHot).Select(one => one.Slots))
            Array.ForEach(block, j => blockOf[j] = block[0]);

        // Joined columns are taken apart. A relative rating counts by its grade against the person's mean.
        var questions = NamedColumn
            .Answers(columns, domain)
            .Select(j => columns[j].Joint is null ? NamedColumn.Clustered(columns, j) : j)
            .Where(j => !copies.Contains(j))
            .OrderBy(j => columns[j].Name, StringComparer.OrdinalIgnoreCase)
            .GroupBy(j => blockOf.GetValueOrDefault(j, j));
        return
        [
            .. from question in questions
            let features = question.SelectMany(j => Features(j, columns[j], domain.Columns[j])).ToArray()
            where features.Length > 0
            let weight = domain.Columns[NamedColumn.Clustered(columns, question.Key)].Weight
            select new Variable(features, blockOf.ContainsKey(question.Key) ? 1 : weight),
        ];
    }

    private static IEnumerable<Feature> Features(int j, NamedColumn named, Column column)
    {
        // A blank is no answer, even where the clustering takes it for a category.
        int[] answers = [.. Enumerable.Range(0, column.Categories).Where(v => named.Categories[v] != KeySlot.Missing)];
        Feature Of(int[] codes, Func<int, double> value) =>
            new(j, [.. Enumerable.Range(0, column.Categories).Select(v => codes.Contains(v) ? value(v) : double.NaN)]);
        if (Order(named, column, answers) is { Length: > 1 } order)
            return [Of(order, v => Array.IndexOf(order, v))];
        double answered = answers.Sum(v => column.Shares[v]);
        double[] zeros = Array.ConvertAll(named.Categories, text => text == KeySlot.Missing ? double.NaN : 0);
        Feature Indicator(int code) =>
            new(j, [.. zeros[..code], 1, .. zeros[(code + 1)..]])
            {
                Number = CellText.TryParse(named.Categories[code], out double number) ? number : 0,
            };
        return answers.Length < 2
            ? []
            : answers.Where(v => column.Shares[v] >= MinAnswerShare * answered).Select(Indicator);
    }

    /// <summary>The codes of a column's answers from low to high, or none if they have no known order.</summary>
    private static int[] Order(NamedColumn named, Column column, int[] answers)
    {
        // In a column of marks, which has one value or nothing, the blank is the low end.
        if (answers.Length == 1)
            return [.. Enumerable.Range(0, column.Categories).Except(answers), .. answers];
        if (column.OrderedCategories > 1)
            return [.. Enumerable.Range(0, column.OrderedCategories)];

        // Small numbers that did not pass for ratings may be mere codes. Words on a scale are always in order.
        int[] points = column.Scale.Points;
        if (points is [var first, ..] && (column.Scale.IsRating || !CellText.TryParse(named.Categories[first], out _)))
            return points;

        // Of two answers, the high one is "yes", or else the later one.
        return answers.Length == 2 ? [.. answers.OrderBy(v => named.Categories[v] == named.Format.Yes)] : [];
    }
}
