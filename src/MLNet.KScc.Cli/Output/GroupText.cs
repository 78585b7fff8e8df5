using MLNet.KScc.Profiles;

namespace MLNet.KScc.Cli;

/// <summary>
/// Prints the clusters with their traits, the answers that set each one apart. Short traits go into a table, and long
/// ones into a list that can wrap.
/// </summary>
internal sealed class GroupText(KSccModel model, Bases bases, KSccDiagnostics? checks, Terminal terminal)
{
    /// <summary>
    /// The widest trait text that fits beside a cluster's size and silhouette on an 80-column screen.
    /// </summary>
    private const int MaxTraitWidthInTable = 36;

    private const int MaxTraitsInTable = 2;
    private const int MaxTraitsInList = 3;
    private const string OnList = "What sets each group apart, with its share there (and overall):";

    public void Print()
    {
        bool areShort = model.Clusters.All(cluster =>
            cluster
                .Traits.Take(MaxTraitsInTable)
                .All(trait => trait.Question.Stem is null && ShortNames.Width(Words(trait)) <= MaxTraitWidthInTable)
        );
        if (areShort)
            Table();
        else
            List();
        int shown = areShort ? MaxTraitsInTable : MaxTraitsInList;
        if (model.Clusters.Any(cluster => bases.AnyIsSmall(cluster, cluster.Traits.Take(shown))))
            terminal.Paragraph(Bases.OnSmall);
    }

    /// <summary>Prints each cluster's title and size, with up to a given number of its traits.</summary>
    public void PrintBriefly(int traits)
    {
        if (traits > 0)
            terminal.Paragraph(OnList);
        foreach (var cluster in model.Clusters)
        {
            terminal.Paragraph(cluster.Title, bold: true, lead: $"{cluster.Id,-2} ");
            terminal.Paragraph($"{bases.InWords(cluster)}, {cluster.Share:0%}", lead: "   ");
            Traits(cluster, traits);
        }

        if (model.Clusters.Any(cluster => bases.AnyIsSmall(cluster, cluster.Traits.Take(traits))))
            terminal.Paragraph(Bases.OnSmall);
    }

    private static string Words(KSccTrait trait) =>
        $"{ShortNames.Lead($"{trait.Question}")} {ShortNames.OneLine(trait.Answer)}";

    private static string Shares(KSccTrait trait) => $"{trait.Share,4:0%} {$"({trait.OverallShare:0%})",5}";

    /// <summary>A trait in words, with its base if that is not the whole cluster.</summary>
    private string WithBase(KSccCluster cluster, KSccTrait trait) =>
        Words(trait) + (bases.OnTrait(cluster, trait) is { } fewer ? $" ({fewer})" : "");

    private void Table()
    {
        bool isNamed = model.Clusters.Any(cluster => cluster.GivenName is not null);
        string[] Row(string number, string? name, string[] figures, string stable, string trait) =>
            [
                number,
                .. isNamed ? [name ?? ""] : (string[])[],
                .. figures,
                .. checks is null ? (string[])[] : [stable],
                trait,
            ];
        List<string[]> rows =
        [
            Row("#", "name", [bases.Unit, "share", "silh."], "stable", "here (all)  what sets it apart"),
        ];
        foreach (var cluster in model.Clusters)
        {
            string[] traits =
            [
                .. cluster
                    .Traits.Take(MaxTraitsInTable)
                    .Select(trait => $"{Shares(trait)}  {WithBase(cluster, trait)}")
                    .DefaultIfEmpty(cluster.GivenName is null ? cluster.Name : ""),
            ];
            string[] figures = [Bases.Text(bases.Of(cluster)), $"{cluster.Share:0%}", $"{cluster.Silhouette:0.00}"];
            rows.Add(
                Row(
                    $"{cluster.Id}",
                    cluster.GivenName,
                    figures,
                    $"{checks?.ClusterStabilities[cluster.Id - 1]:0.00}",
                    traits[0]
                )
            );
            rows.AddRange(traits[1..].Select(trait => Row("", "", ["", "", ""], "", trait)));
        }

        terminal.Table(rows, rows[0].Length - 1, isNamed ? 1 : -1);
    }

    private void List()
    {
        terminal.Paragraph(OnList);
        foreach (var cluster in model.Clusters)
        {
            string stable = checks is null ? "" : $", stable {checks.ClusterStabilities[cluster.Id - 1]:0.00}";
            terminal.Line();
            terminal.Paragraph(cluster.Title, bold: true, lead: $"{cluster.Id,-2} ");
            terminal.Paragraph(
                $"{bases.InWords(cluster)}, {cluster.Share:0%}, silhouette {cluster.Silhouette:0.00}{stable}",
                lead: "   "
            );
            Traits(cluster, MaxTraitsInList);
        }
    }

    private void Traits(KSccCluster cluster, int most) =>
        TextParts.UnderStems(
            cluster.Traits.Take(most).Select(trait => (trait.Question.Stem, Shares(trait), WithBase(cluster, trait))),
            terminal
        );
}
