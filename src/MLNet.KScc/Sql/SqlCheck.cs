using System.Data.Common;
using MLNet.KScc.Featurizing;
using MLNet.KScc.ModelData;
using MLNet.KScc.Monitoring;
using MLNet.KScc.Profiles;
using MLNet.KScc.Scoring;
using static System.FormattableString;

namespace MLNet.KScc.Sql;

/// <summary>
/// A query that shows, for each of a model's columns, how many of a table's cells the model does not know.
/// </summary>
internal static class SqlCheck
{
    /// <summary>
    /// Builds the query. It reads the table once, and returns one row for each of the model's input columns.
    /// </summary>
    public static string Query(
        CategoricalToKeyTransformer featurizer,
        ModelState model,
        Dialect sql,
        string table,
        bool readsCodes
    )
    {
        var layout = featurizer.Layout;
        var keys = KeySql.For(featurizer, sql, readsCodes, isStrict: true);
        var steps = keys.Steps;
        string counts = steps.Let(sql.If(keys.IsWanted(model.Intake.Answers) ?? "1 = 1", "1", "0"));
        int[] columns = [.. Enumerable.Range(0, layout.Columns.Length)];
        string[] unknown = Array.ConvertAll(columns, j => steps.Let(sql.If(keys.IsUnknown(j), counts, "0")));
        var totals = columns.Select(j =>
            $"{Total(sql, unknown[j])} AS kscc_n{j}, "
            + $"max({sql.If($"{unknown[j]} = 1", keys.Texts[j], "''")}) AS kscc_e{j}"
        );
        string inner = sql.SelectInAnySession(
            steps,
            sql.Table(table),
            $"{Total(sql, counts)} AS kscc_rows, {string.Join(",\n  ", totals)}"
        );

        // If a column counts all unlisted free-text answers under one "other" category, some unknown values are normal.
        // So the query also returns their share in training, as a baseline to compare with.
        var usual = columns.Select(j =>
            sql.Real(
                layout.Columns[j].Rules is { Pooling: Pooling.Unlisted, IsTickBox: false }
                    ? PooledShare(layout, model, j)
                    : 0
            )
        );
        var (join, place) = sql.Repeat(columns.Length);
        string unseen = sql.Pick(place, columns.Select(j => $"kscc_n{j}"));
        return $"""
            SELECT {sql.Pick(place, layout.Columns.Select(column => sql.Literal(column.Name)))} AS column_name,
              {sql.AsReal(unseen)} / {sql.Greatest("kscc_rows", sql.AsWhole("1"))} AS unseen_share,
              {unseen} AS unseen_rows,
              kscc_rows AS checked_rows,
              {sql.If($"{unseen} > 0", sql.Pick(place, columns.Select(j => $"kscc_e{j}")), "''")} AS example,
              {sql.Pick(place, usual)} AS usual_share
            FROM ({inner}) AS c {join}
            ORDER BY {place}
            """;
    }

    /// <summary>
    /// Runs the query, and returns a notice for each column that has values unknown to the model, with the worst column
    /// first. A column that had free-text "other" answers in training is reported only if its unknown values are now
    /// clearly more common than those were. Notices of <see cref="ZeroedBlanks"/> follow.
    /// </summary>
    public static KSccNotice[] Run(
        CategoricalToKeyTransformer featurizer,
        ModelState model,
        DbConnection connection,
        Dialect sql,
        string table,
        bool readsCodes,
        CancellationToken cancellation
    )
    {
        string query = Query(featurizer, model, sql, table, readsCodes);
        using var database = new Database(connection, sql, "check", cancellation);
        database.Prepare();
        var rows = database.Rows("counting the unseen values", query);
        long all = DatabaseSample.Whole(rows[0][3]);
        if (all == 0)
            return
            [
                new(
                    NoticeKind.ExcludedRows,
                    "No row of the table gets a cluster: it is empty, or none has an answer "
                        + "and meets the model's conditions."
                ),
            ];
        return
        [
            .. from row in rows
            let unseen = DatabaseSample.Whole(row[2])
            let usual = Convert.ToDouble(row[5], System.Globalization.CultureInfo.InvariantCulture)
            where unseen > (1.2 * usual * all) + (3 * Math.Sqrt(usual * all))
            orderby unseen descending
            select new KSccNotice(
                NoticeKind.Unseen,
                Invariant(
                    $"In column {CellText.Name((string)row[0])}, {unseen:N0} of {all:N0} rows ({Wording.Percent(unseen / (double)all)}) have a value that the model does not know, such as {CellText.Quote((string)row[4])}."
                ) + (usual > 0 ? $" In training {Wording.Percent(usual)} were such write-ins." : ""),
                [(string)row[0]]
            ),
            .. Zeroed(featurizer, model, database, sql, table, readsCodes),
        ];
    }

    /// <summary>
    /// Counts the blanks and zeros of the columns that hold numbers or booleans. This is a query of its own, since a
    /// database limits how many columns one query may have.
    /// </summary>
    private static IEnumerable<KSccNotice> Zeroed(
        CategoricalToKeyTransformer featurizer,
        ModelState model,
        Database database,
        Dialect sql,
        string table,
        bool readsCodes
    )
    {
        var translation = new KeyTranslation(featurizer.Slots, model.Columns, model.Fitted.Domain);
        ZeroedBlanks[] checks = [.. ZeroedBlanks.Of(model, featurizer.Slots, translation)];
        if (checks is [])
            return [];
        var keys = KeySql.For(featurizer, sql, readsCodes, isStrict: true);
        var steps = keys.Steps;
        string counts = steps.Let(sql.If(keys.IsCounted(model.Intake.Answers) ?? "1 = 1", "1", "0"));
        var totals = checks
            .SelectMany(
                check => (int[])[0, check.ZeroKey],
                (check, key) => sql.If($"{keys.Places[check.Slot]} = {key + 1}", counts, "0")
            )
            .Append(counts)
            .Select((value, i) => $"{Total(sql, value)} AS kscc_n{i}");
        string query = sql.SelectInAnySession(steps, sql.Table(table), string.Join(",\n  ", totals));
        long[] found = Array.ConvertAll(database.Rows("counting the blanks and zeros", query)[0], DatabaseSample.Whole);
        double all = Math.Max(1, found[^1]);
        return checks
            .Zip(found.Chunk(2), (check, pair) => check.Notice(new(found[^1], pair[0] / all, pair[1] / all)))
            .OfType<KSccNotice>();
    }

    private static string Total(Dialect sql, string value) => sql.AsWhole($"coalesce(sum({value}), 0)");

    private static double PooledShare(KeyVectorLayout layout, ModelState model, int column)
    {
        int slot = layout.Starts[column + 1] - 1;
        string pool = layout.Lists[column] is null ? WriteIns.Pool : ResultNames.Chosen;
        int code = Array.IndexOf(model.Columns[slot].Categories, pool);
        return code < 0 ? 0 : model.Fitted.Domain.Columns[slot].Shares[code];
    }
}
