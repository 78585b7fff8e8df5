using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using SpreadCheetah;
using SpreadCheetah.Styling;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Writes the workbook's sheet Profiles. It has a column for each cluster, and a line for each category of each
/// clustered column, starting with the column that best separates the clusters. Users' programs find its lines by
/// label or by position, so new lines go at the end.
/// </summary>
internal sealed class ProfileSheet(SheetWriter sheet, KSccModel model, ClusterTotals totals)
{
    private readonly Dictionary<string, NamedColumn> _columns = model.State.Columns.ToDictionary(column => column.Name);
    private readonly StyleId _percent = sheet.Book.AddStyle(new Style { Format = NumberFormat.Custom("0.0%") });
    private readonly StyleId _base = sheet.Book.AddStyle(
        new Style { Format = NumberFormat.Custom(QuestionSheet.BaseFormat) }
    );

    /// <param name="counted">
    /// The clustered columns, counted in the workbook's rows. A column that is not among them gets the shares of the
    /// training rows, and a note that says so.
    /// </param>
    /// <param name="headerStyle">The style of the first row.</param>
    public async Task Write(KSccDescription[] counted, StyleId headerStyle)
    {
        var clusters = model.Clusters;
        await sheet.Start(
            "Profiles",
            new()
            {
                FrozenRows = 1,
                FrozenColumns = 2,
                DefaultColumnWidth = 24,
            },
            []
        );
        await sheet.Book.AddHeaderRowAsync(
            (string[])["column", "category", .. clusters.Select(cluster => $"cluster {cluster.Id}")],
            headerStyle
        );
        await Line("name", null, cluster => new(SheetText.Of(cluster.Name), null));
        string? unit = model.State.RowWeight.Name is null ? null : "weighted total";
        await Figures("training rows", unit, cluster => cluster.Size);
        await Figures("silhouette", null, cluster => Math.Round(totals.Silhouette(cluster), 4));

        var tables = counted.ToLookup(table => table.Name);
        (KSccColumn Column, KSccDescription? Table)[] columns =
        [
            .. from column in model.Columns
            where clusters[0].Shares.ContainsKey(column.Name)
            select (column, tables[column.Name].FirstOrDefault()),
        ];
        foreach (var (column, table) in columns)
            await Shares(column, table);

        await Figures("rows in this file", null, cluster => totals.Rows(cluster));
        await Figures("share of this file", null, totals.Share, _percent);
        await Figures("base in this file", null, totals.Base, _base);
        if (!totals.RepeatTheFit)
            await Figures("training share", null, cluster => cluster.Share, _percent);
        foreach (var (column, table) in columns)
        {
            if (table is null)
                await Note($"The shares of {column.Name} are those of the training rows.");
            else
                await Figures("base of the shares", column.Name, cluster => table.Bases[cluster.Id - 1], _base);
        }

        if (totals.OnWeights is { } onWeights)
            await Note(onWeights);
        if (counted.Any(table => table.Bases.Any(Bases.IsSmall)))
            await Note(Bases.OnSmall);
    }

    private async Task Shares(KSccColumn column, KSccDescription? table)
    {
        // List a rating scale's categories first, from low to high. Skip a category that occurs in no cluster.
        var named = _columns[column.Name];
        var categories = column
            .Scale.Union(named.Categories.Select((_, code) => named.Shown(code)))
            .Where(category => model.Clusters.Any(cluster => cluster.Shares[column.Name].ContainsKey(category)))
            .Union(table?.Categories ?? []);
        var places = (table?.Categories ?? []).Select((category, v) => (category, v)).ToDictionary();
        double Share(KSccCluster cluster, string category)
        {
            if (table is null)
                return cluster.Shares[column.Name].GetValueOrDefault(category);
            return places.TryGetValue(category, out int v) ? table.Shares[cluster.Id - 1][v] : 0;
        }

        foreach (string category in categories)
            await Figures(column.Name, category, cluster => Share(cluster, category), _percent);
    }

    private Task Note(string text) => Line("note", text, _ => default);

    private Task Figures(string first, string? second, Func<KSccCluster, double> value, StyleId? style = null) =>
        Line(first, second, cluster => new(value(cluster) is var one && double.IsFinite(one) ? one : null, style));

    private async Task Line(string first, string? second, Func<KSccCluster, StyledCell> value)
    {
        StyledCell[] cells =
        [
            new(SheetText.Of(first), null),
            new(second is null ? null : SheetText.Of(second), null),
            .. model.Clusters.Select(value),
        ];
        if (sheet.Book.NextRowNumber <= WorkbookWriter.MostRows)
            await sheet.Book.AddRowAsync(cells);
    }
}
