using System.Collections.ObjectModel;

namespace MLNet.KScc.Profiles;

/// <summary>
/// A dictionary of values by category, in which a range such as "4 or 5" can be looked up too, as the sum of its
/// categories. Callers look up a cluster's shares by <see cref="KSccTrait.Category"/>, which may be a range. Ranges are
/// not enumerated, because callers also expect the enumerated shares to add up to 1.
/// </summary>
internal sealed class WithRanges(Dictionary<string, double> values, IEnumerable<KSccTrait> ranges)
    : ReadOnlyDictionary<string, double>(values),
        IReadOnlyDictionary<string, double>
{
    double IReadOnlyDictionary<string, double>.this[string key] => Find(key) ?? this[key];

    bool IReadOnlyDictionary<string, double>.ContainsKey(string key) => Find(key) is not null;

    bool IReadOnlyDictionary<string, double>.TryGetValue(string key, out double value)
    {
        double? found = Find(key);
        value = found ?? 0;
        return found is not null;
    }

    private double? Find(string key) =>
        TryGetValue(key, out double value)
            ? value
            : ranges
                .FirstOrDefault(range => range.Category == key)
                ?.Categories.Sum(point => TryGetValue(point, out double share) ? share : 0);
}
