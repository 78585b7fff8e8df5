using MLNet.KScc.Inference;
using MLNet.KScc.Profiles;

namespace MLNet.KScc.Reports;

/// <summary>The report on scored rows: the segments' sizes, and their shares within each wave or market.</summary>
internal sealed class SizePage(string title, KSccModel model)
{
    /// <summary>A column with more values gets only its table, since its charts would be too long to read.</summary>
    private const int MaxChartedValues = 30;

    private readonly Page _page = new(title);

    /// <param name="sentences">What was scored, and how it was counted.</param>
    /// <param name="sizes">The shares among all rows.</param>
    /// <param name="tables">The shares by each described column.</param>
    /// <param name="warnings">What may be wrong with the rows.</param>
    public Page Render(string[] sentences, ClusterShares sizes, IReadOnlyList<SizeTable> tables, string[] warnings)
    {
        _page.Add($"<p>{string.Join(' ', sentences)}</p>");
        if (warnings is not [])
            _page.List(warnings);
        if (sizes.Shares.Count > 0)
            _page.Section("The segments' sizes", () => Overall(sizes));
        foreach (var table in tables)
            _page.Section($"Sizes by “{table.Heading}”", () => ByValue(table, sizes));
        return _page;
    }

    private void Overall(ClusterShares sizes)
    {
        _page.Add($"<p class=\"aside\">Base: {Bases.Text(sizes.Base)}. {ShareText.OnIntervals} {OnSmall([sizes])}</p>");
        double top = Top(sizes.Shares);
        _page.Within("div", "sizes", () =>
        {
            foreach (var cluster in model.Clusters)
                Panel(cluster, () =>
                {
                    Bar("This file", sizes.Shares[cluster.Id - 1], cluster, top);
                    Bar("In training", new() { Value = cluster.Share }, cluster, top);
                });
        });
    }

    private void ByValue(SizeTable table, ClusterShares sizes)
    {
        _page.Add($"<p>{table.Summary(model, sizes)}</p>");
        if (table.Values.Count == 0)
            return;
        if (table.Values.Count <= MaxChartedValues)
            _page.Within("div", "sizes", () => Charts(table));
        else
            _page.Key(model.Clusters);
        _page.Add(
            $"""
            <p class="aside">{ShareText.OnIntervals} ▲ and ▼ mark a share that is higher or lower than in the other rows,
            by more than chance would give. {OnSmall(table.Values)}</p>
            """
        );
        _page.Table("crosstab many", model.NumberOfClusters + 1, () => Table(table));
    }

    private void Charts(SizeTable table)
    {
        double top = Top(table.Values.SelectMany(value => value.Shares));
        foreach (var cluster in model.Clusters)
            Panel(cluster, () =>
            {
                foreach (var value in table.Values)
                {
                    string mark = Bases.IsSmall(value.Base) ? Bases.SmallMark : "";
                    Bar(value.Value + mark, value.Shares[cluster.Id - 1], cluster, top);
                }
            });
    }

    private void Table(SizeTable table)
    {
        _page.Add($"<thead><tr><th>Share <small>interval</small></th><th>Base</th>");
        foreach (var cluster in model.Clusters)
        {
            _page.Add($"<th>");
            _page.Badge(cluster.Id);
            _page.Add($"</th>");
        }

        _page.Add($"</tr></thead><tbody>");
        foreach (var value in table.Values)
        {
            _page.Add($"<tr><th class=\"name\" scope=\"row\">{value.Value}</th><td>{Bases.Text(value.Base)}</td>");
            foreach (var (share, mark) in value.Shares.Zip(value.Marks))
            {
                var (style, sign) = mark switch
                {
                    > 0 => ("higher", "▲"),
                    < 0 => ("lower", "▼"),
                    _ => ("", ""),
                };
                _page.Add(
                    $"<td class=\"{style}\"><i>{sign}</i>{share.Value:0%}<small>{ShareText.Interval(share)}</small></td>"
                );
            }

            _page.Add($"</tr>");
        }

        if (table.PValue is not null)
        {
            _page.Add($"<tr class=\"base\"><th scope=\"row\">p-value of a difference</th><td></td>");
            foreach (double? p in table.PValues)
                _page.Add($"<td>{ShareText.PValue(p)}</td>");
            _page.Add($"</tr>");
        }

        _page.Add($"</tbody>");
    }

    private void Panel(KSccCluster cluster, Action bars) => _page.Within("figure", "shares", () =>
        {
            _page.Add($"<figcaption>");
            _page.Badge(cluster.Id);
            _page.Add($"<span class=\"name\">{cluster.Title}</span></figcaption>");
            bars();
        });

    private void Bar(string label, KSccEstimate share, KSccCluster cluster, double top)
    {
        _page.Add($"<span class=\"name\">{label}</span><span class=\"bar\">");
        _page.Add($"<i style=\"width:{share.Value / top:0.0%};background:{Palette.Of(cluster.Id - 1)}\"></i>");
        if (share.Interval is var (lower, upper))
            _page.Add($"<s style=\"left:{lower / top:0.0%};width:{(upper - lower) / top:0.0%}\"></s>");
        _page.Add(
            $"</span><span class=\"percent\"><b>{share.Value:0%}</b> <small>{ShareText.Interval(share)}</small></span>"
        );
    }

    /// <summary>The share at which a bar is full. All bars of a section have the same scale.</summary>
    private double Top(IEnumerable<KSccEstimate> shares) =>
        shares
            .Select(share => share.Interval?.Upper ?? share.Value)
            .Concat(model.Clusters.Select(one => one.Share))
            .Max();

    private static string OnSmall(IEnumerable<ClusterShares> lines) =>
        lines.Any(line => Bases.IsSmall(line.Base)) ? Bases.OnSmall : "";
}
