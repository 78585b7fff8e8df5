namespace MLNet.KScc.Tables;

/// <summary>
/// What to do with a file's columns. Wherever a column's name is expected, any pattern or range that
/// <see cref="TableFile.FindColumns"/> accepts may be given instead. A setting for a column by its exact name overrides
/// one by a pattern or a range.
/// </summary>
public sealed class ColumnOptions
{
    /// <summary>
    /// The columns to cluster by. If the list is empty, all columns that seem useful are taken. A column that is given
    /// by its name is kept even if it looks like an id.
    /// </summary>
    public IReadOnlyList<string> Include { get; set; } = [];

    /// <summary>Columns to leave out.</summary>
    public IReadOnlyList<string> Ignore { get; set; } = [];

    /// <summary>
    /// Columns that are kept in the table to profile the clusters by, but are not clustered. See
    /// <see cref="PreparedTable.GetDescribedOptions"/>. The selection <c>*</c> means the columns that are not
    /// clustered, except those of <see cref="Ignore"/> and those that cannot be tabulated, such as ids and free text.
    /// </summary>
    public IReadOnlyList<string> Describe { get; set; } = [];

    /// <summary>
    /// Whether demographic columns, such as age, sex and income, are used only to describe the clusters rather than to
    /// make them, provided that the survey has enough other questions. <see cref="Include"/> overrides this. Null means
    /// off, unless the segmentation workflow turns it on as one of its recommended settings.
    /// </summary>
    public bool? DescribeDemographics { get; set; }

    /// <summary>A column of known classes. It is kept in the table, but not clustered.</summary>
    public string? Label { get; set; }

    /// <summary>
    /// A column of row weights. It is kept in the table as numbers, and a trainer that reads the table applies it.
    /// </summary>
    public string? Weight { get; set; }

    /// <summary>
    /// Whether to use the weight column that an SPSS or Stata file itself declares, provided that <see cref="Weight"/>
    /// is not set and <see cref="Ignore"/> does not name that column. Null means off, unless the segmentation workflow
    /// turns it on as one of its recommended settings.
    /// </summary>
    public bool? UseDeclaredWeight { get; set; }

    /// <summary>
    /// Conditions such as <c>region=north,south</c> or <c>status!=lapsed</c>, which a row must all meet to be fitted
    /// and to get a cluster. They are saved with the model.
    /// </summary>
    public IReadOnlyList<string> Where { get; set; } = [];

    /// <summary>
    /// In a table with several rows for each person, the column that names the person. The table is then
    /// <see cref="TableFile.Fold">folded</see> into one row for each.
    /// </summary>
    public string? By { get; set; }

    /// <summary>
    /// For a table with one row for each answer, the column of questions and the column of answers, written as
    /// <c>question=answer</c>. It is used together with <see cref="By"/>.
    /// </summary>
    public string? Pivot { get; set; }

    /// <summary>
    /// How to treat each named column, such as categorical or numeric, overriding the role that would be detected.
    /// </summary>
    public IDictionary<string, ColumnRole> Roles { get; set; } = new Dictionary<string, ColumnRole>();

    /// <inheritdoc cref="CategoricalToKeyEstimator.Options.Orders"/>
    public IDictionary<string, string[]> Orders { get; set; } = new Dictionary<string, string[]>();

    /// <summary>
    /// Whether ratings are taken relative to each respondent's own ratings, with the role
    /// <see cref="ColumnRole.Relative"/>. It applies wherever four or more clustered columns share one rating scale.
    /// </summary>
    public bool RelativeRatings { get; set; }

    /// <inheritdoc cref="CategoricalToKeyEstimator.Options.NumberOfGrades"/>
    public int NumberOfGrades { get; set; } = 5;

    /// <inheritdoc cref="CategoricalToKeyEstimator.Options.GradeCuts"/>
    public GradeCuts GradeCuts { get; set; }

    /// <summary>
    /// The caller's own bands for numeric columns. Each number is where a band starts, so 30, 45 and 65 make four
    /// bands, of which the first is "under 30". A column that is named here is numeric.
    /// </summary>
    public IDictionary<string, double[]> Cuts { get; set; } = new Dictionary<string, double[]>();

    /// <inheritdoc cref="CategoricalToKeyEstimator.Options.OrderedGrades"/>
    public bool OrderedGrades { get; set; } = true;

    /// <summary>Texts that mean a missing cell, besides an empty one and a database's <c>\N</c>.</summary>
    public IReadOnlyList<string> MissingValues { get; set; } = ["?", "NA", "N/A", "NULL", "NaN"];

    /// <inheritdoc cref="CategoricalToKeyEstimator.Options.ColumnMissingValues"/>
    public IDictionary<string, string[]> ColumnMissingValues { get; set; } = new Dictionary<string, string[]>();

    /// <summary>
    /// Whether to treat codes such as -1 and 98, and words such as <c>(blank)</c>, as missing where they are clearly
    /// not answers. Otherwise they are only reported in a notice. Null means off, unless the segmentation workflow
    /// turns it on as one of its recommended settings.
    /// </summary>
    public bool? DetectMissingValues { get; set; }

    /// <summary>
    /// The path of a codebook or column sheet, as for the command line's <c>--labels</c>. It is a table with the
    /// columns <c>column</c>, <c>value</c> and <c>label</c>, which gives display names to columns and to coded values,
    /// such as "Agree" for 4. Those do not affect the clustering, and are saved with the model. Its optional columns
    /// <c>role</c>, <c>kind</c> and <c>place</c> correct what would be decided about a column or a value, where no
    /// other option decides it. <see cref="TableInspection.WriteCodebook"/> writes one to fill in.
    /// </summary>
    public string? CodebookPath { get; set; }

    /// <summary>Which differences between texts, such as letter case, are ignored.</summary>
    public TextFolding TextFolding { get; set; } = TextFolding.All;

    /// <summary>
    /// Whether columns that were computed from others, such as an age band or a sum of ratings, are used only to
    /// describe the clusters. A column that <see cref="Include"/> names, or that is given a role, is still clustered.
    /// Null means off, unless the segmentation workflow turns it on as one of its recommended settings.
    /// </summary>
    public bool? DescribeDerived { get; set; }

    /// <summary>Whether a notice on derived columns is not worth the search, since the fit has no checks.</summary>
    internal bool SkipsChecks { get; set; }

    /// <summary>
    /// Whether the fit has the recommended settings, under which rules may apply that could change a clean table's
    /// clusters: a ranking whose orders recur is split, and fractions with a mean of 1 are weights under any name.
    /// </summary>
    internal bool IsAuto { get; set; }

    /// <summary>Whether the fit leaves out the rows that are blank in every clustered column.</summary>
    internal bool SkipsUnanswered { get; set; }

    /// <summary>The columns that a column sheet has clustered, although a rule would describe or omit them.</summary>
    internal IReadOnlyList<string> Keep { get; set; } = [];

    /// <summary>The column that a column sheet makes the weight.</summary>
    internal string? SheetWeight { get; set; }

    /// <summary>The values, normalised, that a column sheet calls answers although they would be missing.</summary>
    internal IReadOnlyList<(string Column, string Value)> RealValues { get; set; } = [];

    /// <summary>A copy to which a column sheet's corrections can be added without changing these options.</summary>
    internal ColumnOptions Copy()
    {
        var copy = (ColumnOptions)MemberwiseClone();
        copy.Roles = Roles.ToDictionary();
        copy.Orders = Orders.ToDictionary();
        copy.ColumnMissingValues = ColumnMissingValues.ToDictionary();
        return copy;
    }
}
