using MLNet.KScc.Data;
using MLNet.KScc.Engine;

namespace MLNet.KScc.Featurizing;

/// <summary>Decides one column's role, and makes its categories or grades from its distinct values.</summary>
internal sealed class ColumnLearner(
    string name,
    DistinctValues values,
    TextRules rules,
    CategoricalToKeyEstimator.Options options
)
{
    /// <summary>Numbers with at most this many distinct values are taken for codes.</summary>
    private const int MostCodes = 12;

    private double _missing;

    public static ArgumentException NotANumber(string column, ReadOnlySpan<char> text) =>
        new($"Column {CellText.Quote(column)} must hold numbers, but has the value {CellText.Quote(text)}.");

    public CategoricalColumn Learn()
    {
        ColumnRole? role = options.Roles.TryGetValue(name, out var given) ? given : null;
        if (options.Orders.TryGetValue(name, out string[]? order))
        {
            return role is null or ColumnRole.Ordered
                ? InGivenOrder(order)
                : throw new ArgumentException(
                    $"Column {CellText.Quote(name)} is given an order, and also the role {role}."
                );
        }

        if (role == ColumnRole.Numeric || (role is null && values.AreNumbers))
        {
            var numbers = Numbers();
            if (role is not null || numbers.Count > MostCodes)
            {
                double[] cuts = Grades.Cuts(numbers, options.NumberOfGrades, options.GradeCuts);
                return new(name, ColumnRole.Numeric, options.OrderedGrades, Grades.Names(cuts), cuts, 0, _missing);
            }
        }

        var (categories, merged) = Categories();
        string[] sorted = [.. categories.InNaturalOrder(category => category.Key).Select(category => category.Value)];
        if (role == ColumnRole.Ordered && sorted.FirstOrDefault(text => !CellText.TryParse(text, out _)) is { } word)
        {
            throw new ArgumentException(
                $"Column {CellText.Quote(name)} is ordered, but {CellText.Quote(word)} is not a number. List its categories in order."
            );
        }

        return Unquantified(role ?? ColumnRole.Categorical, sorted, merged);
    }

    private CategoricalColumn Unquantified(ColumnRole role, string[] categories, int merged) =>
        role == ColumnRole.Ordered && categories.Length > Limits.OrderedLevels
            ? throw new ArgumentException(
                $"The ordered column {CellText.Quote(name)} has {categories.Length} levels; the limit is {Limits.OrderedLevels}."
            )
            : new(name, role, role == ColumnRole.Ordered, categories, [], merged, _missing);

    private CategoricalColumn InGivenOrder(string[] order)
    {
        HashSet<string> listed = [];
        foreach (string level in order)
        {
            if (rules.Folding.Fold(level ?? "") is var folded && (rules.IsMissing(folded) || !listed.Add(folded)))
            {
                throw new ArgumentException(
                    $"The order of column {CellText.Quote(name)} has {CellText.Quote(level)} twice, or it means a missing cell."
                );
            }
        }

        var (categories, merged) = Categories();
        return categories.FirstOrDefault(category => !listed.Contains(category.Key)).Value is { } stray
            ? throw new ArgumentException(
                $"Column {CellText.Quote(name)} has the value {CellText.Quote(stray)}, which its order does not list."
            )
            : Unquantified(ColumnRole.Ordered, order, merged);
    }

    /// <summary>The commonest spelling of each folded text, and how many other spellings there were.</summary>
    private (Dictionary<string, string> Spellings, int Merged) Categories()
    {
        Dictionary<string, (double Weight, string Text)> best = [];
        int spellings = 0;
        _missing = 0;
        foreach (int id in values.Ids)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            string text = values.Text(id),
                folded = rules.Folding.Fold(text);
            double weight = values.Weight(id);
            if (rules.IsMissing(folded))
            {
                _missing += weight;
                continue;
            }

            spellings++;
            text = rules.Folding.HasFlag(TextFolding.Spaces) ? text.Trim() : text;
            if (
                !best.TryGetValue(folded, out var held)
                || weight > held.Weight
                || (weight == held.Weight && string.CompareOrdinal(text, held.Text) < 0)
            )
            {
                best[folded] = (weight, text);
            }
        }

        return (best.ToDictionary(category => category.Key, category => category.Value.Text), spellings - best.Count);
    }

    private List<(double Value, double Weight)> Numbers()
    {
        HashSet<double> missingNumbers =
        [
            .. rules.MissingValues.Select(text => CellText.TryParse(text, out double n) ? n : double.NaN),
        ];
        List<(double Value, double Weight)> numbers = [];
        foreach (int id in values.Ids)
        {
            double number = values.Number(id);
            if (
                !values.AreNumbers
                && values.Text(id) is var text
                && !rules.IsMissing(rules.Folding.Fold(text))
                && !CellText.TryParse(text, out number)
            )
            {
                throw NotANumber(name, text);
            }

            if (double.IsNaN(number) || missingNumbers.Contains(number))
                _missing += values.Weight(id);
            else
                numbers.Add((number, values.Weight(id)));
        }

        return numbers;
    }
}
