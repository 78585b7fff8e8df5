using System.Globalization;

namespace MLNet.KScc.Featurizing;

/// <summary>A value as a statistics file stores it, and what it means.</summary>
/// <param name="Code">The stored number or text, such as 4.</param>
/// <param name="Label">Its value label, such as "Agree", or "" if it has none.</param>
/// <param name="Cell">
/// The text that is read for it. That is usually the label, but the number for the labelled end of a measurement,
/// "ticked" for a tick, and "" for a code that the file declares as missing.
/// </param>
internal sealed record ValueCode(string Code, string Label, string Cell);

/// <summary>
/// How the training file stored a column that the model knows by its wording. A later wave of the survey may have other
/// words, and an export may have none, but both keep the variable's name and codes.
/// </summary>
/// <param name="Column">The column's name in the model.</param>
/// <param name="Name">The variable's name, such as <c>Q5</c>.</param>
/// <param name="Codes">Its codes that have a label, or are not read as themselves.</param>
internal sealed record SourceVariable(string Column, string Name, ValueCode[] Codes)
{
    /// <summary>
    /// For a list of answers that is stored as "first mention", "second mention" and so on, the names of those
    /// variables. <see cref="Name"/> is then the first of them. Otherwise empty.
    /// </summary>
    public string[] Parts { get; init; } = [];

    /// <summary>Whether the column is cut into grades by its codes, although its cells are labels.</summary>
    public bool CodesAreAmounts { get; init; }

    /// <summary>Whether a text can be both a code and another code's label, as when 1 to 11 are labelled 0 to 10.</summary>
    public bool IsAmbiguous => Codes.Where(one => one.Cell != one.Code).IntersectBy(Cells, one => one.Code).Any();

    public IEnumerable<string> Cells => Codes.Select(one => one.Cell);

    /// <summary>
    /// Each code that is not read as itself, with its cell. A whole number is also listed as a column of fractions
    /// would write it.
    /// </summary>
    public IEnumerable<(string Code, string Cell)> Spellings =>
        from zeros in (string[])["", ".0", ".00"]
        from one in Codes
        where one.Cell != one.Code && (zeros == "" || long.TryParse(one.Code, CultureInfo.InvariantCulture, out _))
        select (one.Code + zeros, one.Cell);

    /// <summary>The names of the stored variables that make up the column.</summary>
    public string[] Names => Parts is [] ? [Name] : Parts;

    /// <summary>Gives columns their variables, and returns the rules on rows with those that they need.</summary>
    public static RowRules Attach(SourceVariable[] variables, CategoricalColumn[] columns, RowRules rows)
    {
        var byColumn = variables.ToLookup(variable => variable.Column);
        foreach (var column in columns)
            column.Variable = byColumn[column.Name].FirstOrDefault();

        // A short model may drop a column that a condition still tests.
        var onlyClustered = columns.Select(column => column.Name).Except(rows.Where.Select(test => test.Column));
        return rows with { Variables = [.. variables.ExceptBy(onlyClustered, variable => variable.Column)] };
    }
}
