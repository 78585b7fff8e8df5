namespace MLNet.KScc;

/// <summary>
/// A model's columns and traits in words of bounded length, which still tell them apart.
/// </summary>
internal sealed class ShortWords(KSccModel model, int nameLength, int categoryLength = 40)
{
    private readonly ShortNames _columns = new(model.Columns.Select(column => column.Name), nameLength);

    public string Column(string name) => _columns[name];

    public string Trait(KSccTrait trait)
    {
        string category = trait.Category;
        if (trait.Categories.Any(text => text.Length > categoryLength))
        {
            var all = new ShortNames(
                model.Clusters.SelectMany(cluster => cluster.Shares[trait.Column].Keys),
                categoryLength
            );
            foreach (string text in trait.Categories.OrderByDescending(text => text.Length))
                category = category.Replace(text, all[text], StringComparison.Ordinal);
        }

        return $"{Column(trait.Column)}: {category}";
    }

    public string Name(KSccCluster cluster) =>
        cluster.GivenName ?? cluster.Traits.Aggregate(cluster.Name, (name, trait) =>
            name.Replace(trait.ToString(), Trait(trait), StringComparison.Ordinal)
        );
}
