using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;
using MLNet.KScc.Training;

namespace MLNet.KScc.Sql;

/// <summary>A model as a SELECT, and what its user should know.</summary>
internal static class SqlExport
{
    /// <summary>ClickHouse's default <c>max_query_size</c>.</summary>
    private const int LongQuery = 256 << 10;

    public static SqlQuery Of(CategoricalToKeyTransformer featurizer, ModelState model, Dialect sql, string table)
    {
        var steps = new Steps(sql);
        var translation = new KeyTranslation(featurizer.Slots, model.Columns, model.Fitted.Domain);
        var keys = new KeySql(steps, featurizer.Layout);
        var score = new ScoreSql(steps, keys.Places, translation.EntryOfKey, model.Fitted);
        string? isWanted = keys.IsWanted();
        string OrNull(string value) => isWanted is null ? value : steps.Let(sql.If(isWanted, value, "NULL"));
        string Free(string name) =>
            CellText.FreeName(name, free =>
                featurizer
                    .Columns.Select(column => column.Name)
                    .Concat(featurizer.Rows.Where.Select(condition => condition.Column))
                    .Contains(free, StringComparer.OrdinalIgnoreCase)
            );
        string text = sql.Append(
            steps,
            sql.Table(table),
            [(OrNull(score.Cluster), Free("cluster")), (OrNull(score.Silhouette()), Free("silhouette"))]
        );
        return new SqlQuery(text, [.. Notices(featurizer, sql, text)]);
    }

    private static IEnumerable<KSccNotice> Notices(CategoricalToKeyTransformer featurizer, Dialect sql, string text)
    {
        foreach (string gap in featurizer.Rows.ExportGaps)
            yield return new(NoticeKind.Export, gap);
        List<string> gaps = [];
        if (featurizer.TextFolding.HasFlag(TextFolding.Case))
            gaps.Add(sql.CaseGap);
        if (featurizer.TextFolding.HasFlag(TextFolding.UnicodeForm) && !sql.Normalises)
            gaps.Add("does not normalise Unicode");
        if (gaps.Count > 0)
            yield return new(
                NoticeKind.Export,
                $"{sql.Name} {string.Join(", and ", gaps)}. The model's own spellings always match, but another spelling of a category with letters beyond A to Z may count as unseen."
            );

        string[] numeric =
        [
            .. featurizer.Columns.Where(column => column.Role == ColumnRole.Numeric).Select(column => column.Name),
        ];
        if (numeric.Length > 0)
            yield return new(
                NoticeKind.Export,
                $"Keep plain numbers in {string.Join(", ", numeric.Take(6).Select(CellText.Name))}{(numeric.Length > 6 ? " and the other numeric columns" : "")}. In SQL, text with a unit, a decimal comma or a thousands separator counts as a missing cell.",
                numeric
            );
        if (sql is ClickHouseDialect && text.Length > LongQuery)
            yield return new(
                NoticeKind.Export,
                "The query is longer than ClickHouse takes by default. Raise max_query_size, max_ast_elements and max_expanded_ast_elements."
            );
    }
}
