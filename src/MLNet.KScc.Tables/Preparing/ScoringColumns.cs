using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Reads the columns that a fitted featurizer needs, with the names and rules that it was fitted with.
/// </summary>
internal sealed class ScoringColumns
{
    private readonly Dictionary<string, string> _inFile;

    /// <param name="file">The file.</param>
    /// <param name="featurizer">The featurizer.</param>
    /// <param name="weight">
    /// The model's weight column. It is read too if the file has it, and all its cells are weights or blanks. A blank counts as 0.
    /// </param>
    /// <param name="needsWeight">
    /// Whether a cell that is no weight is an error, since the user named the column.
    /// </param>
    public ScoringColumns(
        TableSource file,
        CategoricalToKeyTransformer featurizer,
        string? weight,
        bool needsWeight = false
    )
    {
        _inFile = Find(file, featurizer);
        file.RequireReadable(_inFile.ContainsValue);
        bool weighted =
            weight is not null && file.Finder.NamedOrNull(weight) is { } found && _inFile.TryAdd(weight, found);
        Loaded = Load(file, featurizer);
        if (featurizer.FormatVersion < file.Source.CellsSince)
            KeepStoredCells(featurizer, Load(file.AsReadFor(featurizer.FormatVersion), featurizer));

        // If the model folds (combines) each person's rows into one, the table may mix the file's decimal commas with
        // the decimal points of computed means. So an ambiguous column takes its decimal mark from the model, and not
        // from the other columns.
        bool isFolded = featurizer.Rows.Fold is not null;
        foreach (var column in featurizer.Columns.Where(column => isFolded && column.Style is not null))
            Loaded.DecimalMarks.Saved[_inFile[column.Name]] = column.Style!.DecimalComma;
        string[] tested = [.. featurizer.Rows.Where.Select(condition => condition.Column)];
        Stored =
        [
            .. featurizer
                .Columns.Select(column => Store(column, isSample: file.Drawn is not null))
                .Select(column => tested.Contains(column.Name) ? column.AsText() : column),
            .. from name in tested.Except(featurizer.Columns.Select(column => column.Name))
            select StoredColumn.AsTyped(Loaded[_inFile[name]], name),
        ];
        if (weighted && Weights(weight!, needsWeight) is { } weights)
            Stored = [.. Stored, weights];
        else if (needsWeight)
            throw new ArgumentException(
                $"{CellText.Name(weight!)} is one of the model's columns, so it cannot be the weight."
            );
    }

    public LoadedColumns Loaded { get; }

    public StoredColumn[] Stored { get; }

    /// <summary>The file's name for each column that a featurizer reads.</summary>
    public static Dictionary<string, string> Find(TableSource file, CategoricalToKeyTransformer featurizer)
    {
        try
        {
            return featurizer.InputNames.ToDictionary(name => name, file.Finder.Named);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"The model needs a column that is missing. {error.Message}", error);
        }
    }

    /// <summary>
    /// Replaces the notice about non-numeric cells in numeric columns, which was based on a sample of the rows, by one
    /// based on the whole file.
    /// </summary>
    public void NoteFaults(StreamedColumns whole)
    {
        Loaded.Notes.Remove(NoticeKind.TextAmongNumbers);
        foreach (var (column, (line, text, cells)) in whole.Faults)
            Loaded.NoteFaults(column, line, text, cells);
    }

    private StoredColumn? Weights(string name, bool isNeeded)
    {
        var cells = Loaded[_inFile[name]];
        var reading = cells.Read(Loaded.DecimalMarks.IsComma(cells));
        int bad = cells.Values.FirstOrDefault(code => !StoredColumn.IsWeight(reading.Numbers[code]), -1);
        bool isEmpty = cells.Filled == 0 && Loaded.WantedCount > 0;
        if (bad < 0 && !isEmpty)
            return new(name, cells.Raw, null, Array.ConvertAll(reading.Numbers, w => StoredColumn.IsWeight(w) ? w : 0))
            {
                Reading = reading,
            };
        return isNeeded
            ? throw new InvalidDataException(
                $"The weights in column {CellText.Name(name)} must be numbers of 0 or more, but "
                    + (isEmpty ? "all are blank." : $"{Loaded.Where(cells, bad)}.")
            )
            : null;
    }

    private LoadedColumns Load(TableSource file, CategoricalToKeyTransformer featurizer)
    {
        var ownMissing = featurizer.Columns.ToLookup(
            column => _inFile[column.Name],
            column => column.Rules.MissingValues
        );
        return new(
            file,
            _inFile.Values,
            featurizer.Layout.Rules,
            name => [.. ownMissing[name].SelectMany(texts => texts)],
            featurizer.Rows.Where
        );
    }

    /// <summary>
    /// Keeps models from older versions working. Format version 1 was fitted on raw stored cells instead of displayed
    /// ones: 0.25 for 25%, blanks for a merged cell, a number for a time. Version 2 may know an SPSS variable by its
    /// codes instead of its labels. So each column is read in the old way, unless the displayed form fits the model
    /// better.
    /// </summary>
    private void KeepStoredCells(CategoricalToKeyTransformer featurizer, LoadedColumns stored)
    {
        foreach (var column in featurizer.Columns)
        {
            string name = _inFile[column.Name];
            bool differs = !Tally(Loaded[name]).SequenceEqual(Tally(stored[name]));
            if (!differs || Fit(column, Loaded[name]).CompareTo(Fit(column, stored[name])) > 0)
                continue;
            Loaded[name] = stored[name];
            Loaded.Notes.Remove(NoticeKind.MergedCells);
            Loaded.Notes.AddForColumn(
                NoticeKind.StoredCells,
                name,
                quoted =>
                    $"Column {quoted} was read as it was when this model was fitted: codes without their labels, a decimal with its zeros, a percentage as a fraction, a merged cell in its first row only, a time as a number.",
                "Fit the model again to read it as it is shown."
            );
        }
    }

    private static IEnumerable<(string, long)> Tally(ColumnSurvey cells) =>
        cells.Raw.Texts.Select((text, code) => (text, cells.Raw.Rows(code)));

    /// <summary>
    /// How well some cells fit a model's column. <c>Cuts</c> is how many of the model's bin boundaries lie within the
    /// range of the cells' numbers. <c>Known</c> breaks a tie: it is how many cells are of a kind that training saw.
    /// </summary>
    private (int Cuts, long Known) Fit(CategoricalColumn column, ColumnSurvey cells)
    {
        // For a tick box or a multiple-answer column, the model's categories are not the cells' texts, so comparing the
        // two would prove nothing.
        if (column.Format.IsChoice || column.IsList)
            return default;
        if (column.Role != ColumnRole.Numeric)
        {
            long blanks = column.MissingCount > 0 ? Loaded.Rows - cells.Filled : 0;
            HashSet<string> known = [.. column.Categories.Select(text => cells.Rules.Normalising.Normalise(text))];
            return (0, blanks + cells.Values.Where(code => known.Contains(cells.Normalised[code])).Sum(cells.Raw.Rows));
        }

        var reading = cells.Read(Loaded.DecimalMarks.IsComma(cells));
        double[] numbers = [.. reading.Numbers.Where(double.IsFinite).DefaultIfEmpty(double.NaN)];
        double least = numbers.Min(),
            greatest = numbers.Max();

        // If training saw missing cells, then cells that are not numbers are of a known kind too.
        long seen = column.MissingCount > 0 ? Loaded.Rows : reading.Rows;
        return (column.Cuts.Count(cut => cut >= least && cut <= greatest), seen);
    }

    private StoredColumn Store(CategoricalColumn column, bool isSample)
    {
        var cells = Loaded[_inFile[column.Name]];

        // Skip the notices on similar spellings for multiple-answer columns, tick boxes and columns with typed-in
        // answers. Their cells do not become categories as they stand, so the notices would mislead.
        if (column.IsList)
            return Loaded.AsLists(cells, column.Name);
        if (column.Rules is { IsTickBox: true, Tick: "" } or { Pooling: Pooling.Unlisted })
            return StoredColumn.AsTyped(cells, column.Name);
        if (column.Role != ColumnRole.Numeric)
            return Loaded.AsCategories(cells, column.Name, poolsMarked: column.Rules.Pooling == Pooling.Marked);

        var stored = Loaded.AsNumbers(cells, column.Name, strict: false);
        RangeNotes.Add(column, cells.Raw, stored.Numbers!, isSample, Loaded.Notes);
        return stored;
    }
}
