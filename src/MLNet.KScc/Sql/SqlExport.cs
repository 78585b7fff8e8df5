using MLNet.KScc.Data;
using MLNet.KScc.Featurizing;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Sql;

/// <summary>
/// Exports a model as a SELECT statement, with notices on where the database may behave differently from the model.
/// </summary>
internal static class SqlExport
{
    /// <summary>ClickHouse's default <c>max_query_size</c>.</summary>
    private const int MaxClickHouseQueryLength = 256 << 10;

    /// <summary>
    /// A model can measure each of n ratings against the row's mean rating. ClickHouse expands the expression for that
    /// mean once for each rating, which makes n x n terms. With more terms than this, the query may exceed its default
    /// limits.
    /// </summary>
    private const int MaxClickHouseRatingPairs = 30 * 30;

    public static SqlQuery Of(
        CategoricalToKeyTransformer featurizer,
        KSccModel model,
        Dialect sql,
        string table,
        SqlOptions options
    )
    {
        var keys = KeySql.For(featurizer, sql, options.Codes, isStrict: false);
        var steps = keys.Steps;
        var translation = new KeyTranslation(featurizer.Slots, model.State.Columns, model.State.Fitted.Domain);
        var score = new ScoreSql(steps, keys.Places, translation.EntryOfKey, model.State.Fitted);
        string? isWanted = keys.IsWanted(model.State.Intake.Answers);

        HashSet<string> taken = new(KeySql.InputNames(featurizer, options.Codes), StringComparer.OrdinalIgnoreCase);
        List<(string Value, string Name)> added = [];
        void Add(string value, string? asked, string usual)
        {
            string name = asked is null
                ? CellText.FreeName(usual, taken.Contains)
                : Require.Name(asked, $"The name for {usual}");
            if (!taken.Add(name))
                throw new ArgumentException($"The query would have two columns called {CellText.Name(name)}.");
            added.Add((isWanted is null ? value : steps.Let(sql.If(isWanted, value, "NULL")), name));
        }

        Add(score.Cluster, options.ClusterColumnName, "cluster");
        Add(score.Silhouette(), options.SilhouetteColumnName, "silhouette");
        if (model.GivenNames is [_, ..] names)
            Add(steps.Let(sql.Pick(score.Cluster, names.Select(sql.Literal))), options.NameColumnName, "cluster_name");
        if (options.Details)
        {
            var known = new KnownCells(featurizer.Slots, translation);
            string Value(KnownCells.KeyValues slot) =>
                sql.Pick(keys.Places[slot.Slot], slot.Values.Select(value => Dialect.Whole(value)));
            string Count(KnownCells.Group group)
            {
                string count = Dialect.Sum(group.Cells.Select(Value));
                if (group.Choices is [])
                    return count;
                string mark = Dialect.Balanced(group.Choices.Select(Value), sql.Greatest);
                return sql.If($"{mark} = {KnownCells.Doubtful}", "0", count);
            }

            string share = $"{Dialect.Sum(known.Groups.Select(Count))} / {sql.Real(known.Total)}";
            Add(steps.Let(share), options.KnownColumnName, "known");
        }

        if (!options.Details && options.KnownColumnName is not null)
            throw new ArgumentException(
                "The known share has a new name, but is added only with the details."
            ).WithRemedy(FlagName.Details);
        if (model.GivenNames is [] && options.NameColumnName is not null)
            throw new ArgumentException("The cluster's name has a new name, but this model's clusters have no names.");

        string text = sql.Append(steps, sql.Table(table), [.. added]);
        var notices = Notices(featurizer, sql, text).ToList();
        if (!options.Codes && featurizer.Variables is [_, ..])
            notices.Add(
                new(
                    NoticeKind.VariableNames,
                    "The query reads a table with the questions' wording and labels, as our CSV output has them. It can "
                        + "read variable names and codes instead.",
                    remedy: FlagName.Codes
                )
            );
        return new SqlQuery { Text = text, TypedNotices = [.. notices] };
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
                $"Keep plain numbers in {string.Join(", ", numeric.Take(6).Select(CellText.Name))}{(numeric.Length > 6 ? " and the other numeric columns" : "")}. In SQL, text with a unit other than $, a decimal comma or a thousands separator counts as a missing cell.",
                numeric
            );
        string[] nulls =
        [
            .. featurizer
                .Columns.Where(column => column.Categories.Contains(CellText.Null))
                .Select(column => column.Name),
        ];
        if (nulls.Length > 0)
            yield return new(
                NoticeKind.Export,
                $"The model took {CellText.Null} in {string.Join(", ", nulls.Select(CellText.Name))} for a category, but in SQL that is NULL, a missing cell. Fit again.",
                nulls
            );
        string[] moments =
        [
            .. from column in featurizer.Columns
            where column.Categories.Any(category => Spellings.IsMoment(category))
            select column.Name,
        ];
        if (sql is ClickHouseDialect && moments.Length > 0)
            yield return new(
                NoticeKind.Export,
                $"ClickHouse shows a time in its column's zone, but writes UTC to Parquet. If the model came from Parquet, convert {string.Join(", ", moments.Select(CellText.Name))} with toTimeZone(..., 'UTC') in a view.",
                moments
            );
        yield return new(
            NoticeKind.Export,
            "A value that the model does not know favours no cluster, and gives no error. Before you rely on the clusters, check the table for such values.",
            remedy: FlagName.Check
        );
        if (
            sql is ClickHouseDialect
            && (
                text.Length > MaxClickHouseQueryLength
                || featurizer.Layout.Blocks.Sum(block => Math.Pow(block.Slots.Length, 2)) > MaxClickHouseRatingPairs
            )
        )
            yield return new(
                NoticeKind.Export,
                "The query may be longer than ClickHouse takes by default. Raise max_query_size, max_ast_elements and max_expanded_ast_elements."
            );
    }
}
