using MLNet.KScc.Data;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>Decides what becomes of each column of a file.</summary>
internal static class Preparation
{
    public static PreparedTable ForTraining(TableFile file, ColumnOptions options)
    {
        var wishes = new ColumnWishes(file, options);
        string[] missingValues = [.. options.MissingValues];
        var loaded = new LoadedColumns(
            file,
            file.Names.Where(name => wishes.Exclusion(name) is null || name == wishes.Label || name == wishes.Weight),
            options.TextFolding,
            missingValues
        );
        if (loaded.Rows == 0)
            throw new InvalidDataException("The file has a header, but no rows of data.");

        List<StoredColumn> stored = [];
        List<TableColumn> columns = [];
        foreach (var (name, typed) in file.Names.Zip(file.Header))
        {
            var column = wishes.Exclusion(name) is { } reason
                ? new TableColumn(name, null, reason)
                : Decide(loaded, name, wishes);
            if (name == wishes.Label)
                stored.Add(loaded.AsLabels(loaded[name]));
            else if (name == wishes.Weight)
                stored.Add(loaded.AsWeights(loaded[name]));
            else if (column.Role == ColumnRole.Numeric)
                stored.Add(loaded.AsNumbers(loaded[name], name, strict: wishes.Roles.ContainsKey(name)));
            else if (column.Role is not null)
                stored.Add(loaded.AsCategories(loaded[name], name));

            // A column with neither name nor values is a margin.
            if (column.Reason == "empty" && string.IsNullOrWhiteSpace(typed))
                continue;
            columns.Add(column);
            if (column.Role is null && wishes.Exclusion(name) is null)
                loaded.Notes.Add(
                    $"Left out column {CellText.Quote(name)}: "
                        + (
                            column.Reason == "empty"
                                ? "it is empty."
                                : $"it looks like {column.Reason}. Give it a role to keep it."
                        )
                );
        }

        if (columns.All(column => column.Role is null))
        {
            throw new InvalidDataException(
                "No column is left to cluster by: "
                    + string.Join(
                        ", ",
                        columns.Take(20).Select(column => $"{CellText.Quote(column.Name)} ({column.Reason})")
                    )
                    + "."
            );
        }

        return Table(loaded, stored, [.. columns], (options.TextFolding, missingValues), wishes.Orders, wishes.Weight);
    }

    public static PreparedTable ForScoring(TableFile file, CategoricalToKeyTransformer featurizer)
    {
        string[] found;
        try
        {
            found = [.. featurizer.Columns.Select(column => file.FindColumn(column.Name))];
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"The model needs a column that is missing. {error.Message}", error);
        }

        var loaded = new LoadedColumns(file, found, featurizer.TextFolding, featurizer.MissingValues);
        List<StoredColumn> stored =
        [
            .. featurizer.Columns.Zip(found, (column, name) =>
                column.Role == ColumnRole.Numeric
                    ? loaded.AsNumbers(loaded[name], column.Name, strict: false)
                    : loaded.AsCategories(loaded[name], column.Name)
            ),
        ];
        var orders = featurizer
            .Columns.Where(column => column.Role == ColumnRole.Ordered)
            .ToDictionary(column => column.Name, column => column.Categories.ToArray());
        return Table(
            loaded,
            stored,
            [.. featurizer.Columns.Select(column => new TableColumn(column.Name, column.Role))],
            (featurizer.TextFolding, featurizer.MissingValues),
            orders,
            weight: null
        );
    }

    private static TableColumn Decide(LoadedColumns loaded, string name, ColumnWishes wishes)
    {
        if (wishes.Roles.TryGetValue(name, out var given))
            return new TableColumn(name, given);
        var (role, objection) = loaded[name].Judge(loaded.DecimalComma(loaded[name]));
        return objection is null || wishes.Included.Contains(name)
            ? new TableColumn(name, role)
            : new TableColumn(name, null, objection);
    }

    private static PreparedTable Table(
        LoadedColumns loaded,
        List<StoredColumn> stored,
        TableColumn[] columns,
        (TextFolding Folding, IReadOnlyList<string> Missing) text,
        Dictionary<string, string[]> orders,
        string? weight
    )
    {
        var clustered = Array.FindAll(columns, column => column.Role is not null);
        return new PreparedTable(loaded.Rows, [.. stored], columns, loaded.Notes, () =>
            new CategoricalToKeyEstimator.Options
            {
                OutputColumnName = CellText.FreeName("Features", name => stored.Exists(column => column.Name == name)),
                InputColumnNames = [.. clustered.Select(column => column.Name)],
                Roles = clustered.ToDictionary(column => column.Name, column => column.Role!.Value),
                Orders = orders.ToDictionary(),
                TextFolding = text.Folding,
                MissingValues = [.. text.Missing],
                ExampleWeightColumnName = weight,
            }
        );
    }
}
