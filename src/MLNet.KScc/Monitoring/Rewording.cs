using MLNet.KScc.ModelData;

namespace MLNet.KScc.Monitoring;

/// <summary>
/// Puts an earlier model into the words of a new file, by the variable names and codes that both have. Retraining can
/// then compare their clusters although questions or answers were reworded.
/// </summary>
internal static class Rewording
{
    /// <param name="previous">The earlier model.</param>
    /// <param name="before">Its featurizer.</param>
    /// <param name="now">The featurizer of the new file.</param>
    public static ModelState Of(
        ModelState previous,
        CategoricalToKeyTransformer before,
        CategoricalToKeyTransformer now
    )
    {
        static string NameOf(CategoricalColumn column) => column.Variable?.Name ?? column.Name;
        var byWording = now.Columns.ToDictionary(column => column.Name);
        var byName = now
            .Columns.ExceptBy(before.Columns.Select(column => column.Name), column => column.Name)
            .ToLookup(NameOf, StringComparer.OrdinalIgnoreCase);
        var olds = before.Columns.ToDictionary(column => column.Name);
        NamedColumn InNewWords(NamedColumn slot)
        {
            if (
                !olds.TryGetValue(slot.Source, out var old)
                || !slot.Name.StartsWith(old.Name, StringComparison.Ordinal)
                || (byWording.GetValueOrDefault(old.Name) ?? byName[NameOf(old)].FirstOrDefault()) is not { } fresh
            )
                return slot;
            return slot with
            {
                Name = fresh.Name + slot.Name[old.Name.Length..],
                Source = fresh.Name,
                Categories = slot.Name == old.Name ? Categories(slot.Categories, old, fresh) : slot.Categories,
            };
        }

        var columns = Array.ConvertAll(previous.Columns, InNewWords);
        return columns.DistinctBy(column => column.Name).Count() == columns.Length
            ? previous with
            {
                Columns = columns,
            }
            : previous;
    }

    /// <summary>Replaces each category that the new column lacks by the new category of the same code.</summary>
    private static string[] Categories(string[] categories, CategoricalColumn old, CategoricalColumn fresh)
    {
        HashSet<string> present = [.. fresh.Categories],
            free = [.. fresh.Categories.Except(categories)];
        var codes = (old.Variable?.Codes ?? []).ToLookup(one => one.Cell, one => one.Code);
        var cells = (fresh.Variable?.Codes ?? []).ToLookup(one => one.Code, one => one.Cell);
        string Renamed(string category) =>
            codes[category]
                .DefaultIfEmpty(category)
                .Select(code => cells[code].FirstOrDefault(code))
                .FirstOrDefault(free.Remove, category);
        return Array.ConvertAll(categories, category =>
            category == "" || present.Contains(category) ? category : Renamed(category)
        );
    }
}
