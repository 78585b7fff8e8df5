using System.Globalization;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Workflow;

/// <summary>
/// Parses and spells the flags that assign something to columns: a role, an order, bands, a weight or missing values.
/// A selection is whatever picks columns: a name, a list of names, a pattern or a range.
/// </summary>
internal static class ColumnValues
{
    public static void SetRole(CommandOptions options, ColumnRole role, params string[] selections)
    {
        foreach (string selection in selections)
        {
            if (!options.Columns.Roles.TryAdd(selection, role) && options.Columns.Roles[selection] != role)
                throw new UsageException($"Column '{selection}' is given two roles.");
        }
    }

    public static IEnumerable<string> WithRole(CommandOptions options, ColumnRole role) =>
        options.Columns.Roles.Where(given => given.Value == role).Select(given => given.Key);

    /// <summary>
    /// Applies category orders such as <c>size=S,M,L</c>. If only columns are named, their numbers are ordered by
    /// value.
    /// </summary>
    public static void SetOrders(CommandOptions options, string[] orders)
    {
        foreach (string order in orders)
        {
            if (SplitAssignment(order, options) is var (selection, levels))
                options.Columns.Orders[selection] = levels.Split(',', StringSplitOptions.TrimEntries);
            else
                SetRole(options, ColumnRole.Ordered, SelectsColumns(order, options) ? order : order.Split('=')[0]);
        }
    }

    public static IEnumerable<string> Orders(CommandOptions options) =>
        [.. WithRole(options, ColumnRole.Ordered), .. Assignments(options.Columns.Orders)];

    /// <summary>
    /// Applies bands such as <c>age=30,45,65</c>, and the word for how all other numeric columns are cut.
    /// </summary>
    public static void SetCuts(CommandOptions options, string[] values)
    {
        var rules = Enum.GetValues<GradeCuts>()
            .ToDictionary(rule => FlagValues.Word(rule), StringComparer.OrdinalIgnoreCase);
        if (values.Count(rules.ContainsKey) > 1)
            throw new UsageException($"--cuts takes only one of {string.Join(", ", rules.Keys)}.");
        foreach (string value in values)
        {
            if (rules.TryGetValue(value, out var rule))
            {
                options.Columns.GradeCuts = rule;
                continue;
            }

            int sign = value.LastIndexOf('=');
            double[] starts = [.. value[(sign + 1)..].Split(',').Select(text => FlagValues.Number(text) ?? double.NaN)];
            if (sign < 1 || !OwnBands.AreValid(starts))
                throw new UsageException(
                    $"--cuts is '{value}', but must be {string.Join(", ", rules.Keys)}, or a column, '=' and "
                        + "numbers in rising order, as in age=30,45,65. Write decimals with a point."
                );
            if (!options.Columns.Cuts.TryAdd(value[..sign], starts))
                throw new UsageException($"Column '{value[..sign]}' is given cuts twice.");
        }
    }

    public static IEnumerable<string> Cuts(CommandOptions options)
    {
        if (options.Columns.GradeCuts != GradeCuts.EqualFrequency)
            yield return FlagValues.Word(options.Columns.GradeCuts);
        foreach (var (selection, starts) in options.Columns.Cuts)
            yield return $"{selection}={string.Join(',', starts.Select(start => CellText.Of(start)))}";
    }

    /// <summary>Applies column weights such as <c>age=2</c>.</summary>
    public static void SetWeights(CommandOptions options, string[] pairs)
    {
        foreach (string pair in pairs)
        {
            int sign = pair.LastIndexOf('=');
            if (sign < 0 || FlagValues.Number(pair[(sign + 1)..], NumberStyles.Float) is not (>= 0 and var weight))
                throw new UsageException(
                    $"--column-weight is '{pair}', but must be a column, '=' and a number of 0 or more."
                );

            // If two selections match one column, the later weight wins. So move a repeated selection to the end.
            var earlier = options.Search.ColumnWeights.Where(given => given.Key != pair[..sign]);
            options.Search.ColumnWeights = earlier.Append(new(pair[..sign], weight)).ToDictionary();
        }
    }

    public static IEnumerable<string> Weights(CommandOptions options) =>
        options.Search.ColumnWeights?.Select(given => FormattableString.Invariant($"{given.Key}={given.Value}")) ?? [];

    /// <summary>
    /// Applies lists of the cell values that mean "missing", such as <c>NA,age=-99,-98,kids=99</c>. Here NA is missing
    /// in every column, -99 and -98 in age, and 99 in kids.
    /// </summary>
    public static void SetMissingValues(CommandOptions options, string[] lists)
    {
        var byColumn = options.Columns.ColumnMissingValues;
        List<string> everywhere = [];
        foreach (string list in lists)
        {
            var (selection, rest) = SplitAssignment(list, options) ?? ("", list);
            foreach (string item in rest.Split(','))
            {
                (selection, string text) = SplitAssignment(item, options) ?? (selection, item);

                // A text such as "<=0" can be a missing value, but "agee=-99" is surely a misspelt column. Looking that
                // column up throws the error that suggests the nearest name.
                if (
                    text.Split('=') is [[var first, ..] name, var code]
                    && char.IsLetter(first)
                    && FlagValues.Number(code) is not null
                )
                    options.File!.FindColumns(name);
                if (selection == "")
                    everywhere.Add(text);
                else
                    byColumn[selection] = [.. byColumn.TryGetValue(selection, out var earlier) ? earlier : [], text];
            }
        }

        if (everywhere.Count == 0)
            return;
        options.Columns.MissingValues = everywhere.FindAll(text => text != "");
        options.Columns.DetectMissingValues = false;
    }

    public static IEnumerable<string> MissingValues(CommandOptions options) =>
        ListsMissingValues(options.Fit)
            ? [string.Join(',', options.Columns.MissingValues), .. Assignments(options.Columns.ColumnMissingValues)]
            : Assignments(options.Columns.ColumnMissingValues);

    /// <summary>
    /// Whether a command that repeats this fit must spell out the values that mean "missing" in every column. It must
    /// if they differ from the defaults, or if the automatic detection of such values is off under <c>--auto</c>, since
    /// listing them is the only way to turn detection off from the command line.
    /// </summary>
    public static bool ListsMissingValues(SegmentationOptions options) =>
        !options.Columns.MissingValues.SequenceEqual(new ColumnOptions().MissingValues)
        || (options.IsAuto && options.Columns.DetectMissingValues == false);

    private static IEnumerable<string> Assignments(IDictionary<string, string[]> lists) =>
        lists.Select(list => $"{list.Key}={string.Join(',', list.Value)}");

    /// <summary>
    /// Splits <c>selection=values</c>. A column's name may itself contain "=", so the split is at the first "=" whose
    /// preceding text selects columns of the file. Returns null if there is no such "=".
    /// </summary>
    private static (string Selection, string Values)? SplitAssignment(string text, CommandOptions options)
    {
        for (int sign = text.IndexOf('='); sign >= 0; sign = text.IndexOf('=', sign + 1))
        {
            if (SelectsColumns(text[..sign], options))
                return (text[..sign], text[(sign + 1)..]);
        }

        return null;
    }

    private static bool SelectsColumns(string text, CommandOptions options)
    {
        // --by merges each person's rows into one, which creates new columns. Their names are not known yet, so accept
        // any text that starts with a letter.
        if (options.Columns.By is not null && char.IsLetter(text.FirstOrDefault()))
            return true;
        try
        {
            return text != "" && options.File!.FindColumns(text).Count > 0;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
