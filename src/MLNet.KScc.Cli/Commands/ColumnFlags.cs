using System.CommandLine;
using System.Globalization;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>The flags that choose the columns and say how to compare their values.</summary>
internal sealed class ColumnFlags(Command command, bool describes = false)
{
    private readonly RoleFlags _roles = new(command, describes);
    private readonly Option<int?> _grades = command.Number(
        "--grades",
        2,
        1000,
        "Grades of a numeric column. Default: 5."
    );

    private readonly Option<GradeCuts?> _cuts = command.Choice(
        "--cuts",
        "Equal frequency (default) or equal width of grades.",
        ("frequency", GradeCuts.EqualFrequency),
        ("width", GradeCuts.EqualWidth)
    );

    private readonly Option<bool> _unordered = command.Switch(
        "--unordered-grades",
        "Neighbouring grades are no more alike than others."
    );
    private readonly Option<string[]> _columnWeights = command.Texts(
        "--column-weight",
        "A=2",
        "How much a column counts. Default: 1."
    );

    private readonly Option<MissingCells?> _missing = command.Choice(
        "--missing",
        "A missing cell is a category (default), or is ignored.",
        ("category", MissingCells.AsCategory),
        ("ignore", MissingCells.Ignore)
    );

    public string? Codebook(ParseResult line) => _roles.Codebook(line);

    /// <summary>Puts the flags that were given into the options.</summary>
    public void Apply(ParseResult line, TableFile file, string? label, SegmentationOptions options)
    {
        var columns = options.Columns = UsageException.Blame(() => _roles.Options(line, file, label));
        columns.NumberOfGrades = line.GetValue(_grades) ?? columns.NumberOfGrades;
        columns.GradeCuts = line.GetValue(_cuts) ?? columns.GradeCuts;
        columns.OrderedGrades = !line.GetValue(_unordered);
        if (options.Search.SurveyWeights && columns.Weight is null)
            throw new UsageException("--survey-weights needs --weight to name the column.");

        options.Search.MissingCells = line.GetValue(_missing) ?? options.Search.MissingCells;
        foreach (string pair in line.GetValue(_columnWeights) ?? [])
        {
            int sign = pair.LastIndexOf('=');
            if (
                sign < 0
                || !double.TryParse(pair[(sign + 1)..], NumberStyles.Float, null, out double weight)
                || !(weight >= 0)
            )
                throw new UsageException(
                    $"--column-weight is '{pair}', but must be a column, '=' and a number of 0 or more."
                );

            // The order matters, so a selection that is given again moves to the end.
            var earlier = options.Search.ColumnWeights.Where(given => given.Key != pair[..sign]);
            options.Search.ColumnWeights = earlier.Append(new(pair[..sign], weight)).ToDictionary();
        }
    }
}
