using MLNet.KScc.Data;

namespace MLNet.KScc.Sql;

/// <summary>
/// Fits a featurizer that knows every value in a database table. It learns from a sample of the rows, and then runs one
/// query to find the values that the sample missed.
/// </summary>
internal sealed class DatabaseKeys
{
    /// <summary>
    /// The most distinct values in a column. It is limited because every value is written into the text of every query.
    /// </summary>
    private const int MaxValues = 10_000;

    private readonly string[][] _spellings;

    public DatabaseKeys(
        Database database,
        Dialect sql,
        string table,
        DatabaseSample sample,
        CategoricalToKeyEstimator estimator
    )
    {
        Featurizer = estimator.Fit(sample.Data);
        _spellings = Spellings(sample, sample.Rows);
        var layout = Featurizer.Layout;
        int[] single = [.. Enumerable.Range(0, layout.Columns.Length).Where(j => layout.Encoders[j] is not null)];
        if (single.Length == 0 || sample.Rows.Length == sample.TableRows)
            return;

        var steps = new Steps(sql, sample.Names);
        var keys = Keys(steps);
        string[] unseen = Array.ConvertAll(single, j =>
            steps.Let(
                sql.If($"{keys.Places[layout.Starts[j]]} = {layout.Encoders[j]!.UnseenKey + 1}", keys.Texts[j], "''")
            )
        );
        string cells = string.Join(", ", unseen),
            any = Dialect.Sum(unseen.Select(text => $"length({text})"));
        string[][] found =
        [
            .. database
                .Rows(
                    "looking for values that the sample lacks",
                    sql.Select(
                        steps,
                        table,
                        $"{cells}, count(*)",
                        $"WHERE {any} > 0 GROUP BY {cells} LIMIT {MaxValues + 1}"
                    )
                )
                .Select(DatabaseSample.Cells),
        ];
        string[] grown =
        [
            .. single.Where((_, i) => found.Any(row => row[i] != "")).Select(j => layout.Columns[j].Name),
        ];
        if (found.Length > MaxValues)
            throw TooMany(
                layout
                    .Columns[
                        single[Enumerable.Range(0, single.Length).MaxBy(i => found.DistinctBy(row => row[i]).Count())]
                    ]
                    .Name
            );
        if (grown.Length == 0)
            return;

        // The columns with new values must be learned again. For that, add artificial rows to the sample: copies of its
        // first row, with the new values put in.
        string[] Around(string[] values)
        {
            string[] row = [.. sample.Rows[0]];
            foreach (var (j, value) in single.Zip(values).Where(cell => cell.Second != ""))
                row[Array.IndexOf(sample.Names, layout.Columns[j].Name)] = value;
            return row;
        }

        string[][] all = [.. sample.Rows, .. found.Select(Around)];

        // Take the new definitions of the columns that have new values. Also take those of all ratings that are
        // measured against the row's mean, since they share one rating scale, which a new value in any of them may
        // change.
        var relearned = estimator.Fit(sample.View(all)).Columns;
        Featurizer = Featurizer.With(
            relearned.Where(column =>
                grown.Contains(column.Name)
                || estimator.Settings.Roles.TryGetValue(column.Name, out var role) && role == ColumnRole.Relative
            )
        );
        _spellings = Spellings(sample, all);
    }

    public CategoricalToKeyTransformer Featurizer { get; }

    public KeySql Keys(Steps steps) => new(steps, Featurizer.Layout, isStrict: true, _spellings);

    private static ArgumentException TooMany(string column) =>
        new(
            $"Column {CellText.Name(column)} has too many different values to fit in a database; the limit is {MaxValues}. If it holds ids or free text, leave it out."
        );

    private string[][] Spellings(DatabaseSample sample, string[][] rows) =>
        [
            .. from column in Featurizer.Columns
            let j = Array.IndexOf(sample.Names, column.Name)
            let texts = column.Role is ColumnRole.Numeric or ColumnRole.Multi
                ? []
                : rows.Select(row => row[j]).Distinct().Order(StringComparer.Ordinal).ToArray()
            select texts.Length <= MaxValues ? texts : throw TooMany(column.Name),
        ];
}
