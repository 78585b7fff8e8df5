using System.CommandLine;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>The flags that choose the columns, give them roles, and say how to read their cells.</summary>
internal sealed class RoleFlags(Command command, bool describes)
{
    private readonly Option<string[]> _columns = command.Texts(
        "--columns",
        "A,B",
        "Use only these columns. Q5* and Q1..Q9 work wherever names do."
    );
    private readonly Option<string[]> _ignore = command.Texts("--ignore", "A,B", "Leave out these columns.");
    private readonly Option<string[]>? _describe = describes
        ? command.Texts("--describe", "A,B", "Profile the clusters by these columns, without clustering on them.")
        : null;
    private readonly Option<string?>? _codebook = describes
        ? command.Output(
            "--labels",
            "codebook.csv",
            "Short names for columns and words for codes. 'kscc inspect --labels-out' starts one."
        )
        : null;
    private readonly Option<string[]> _categorical = command.Texts(
        "--categorical",
        "A,B",
        "Take these columns as categories, whatever they look like."
    );
    private readonly Option<string[]> _numeric = command.Texts("--numeric", "A,B", "Cut these columns into grades.");
    private readonly Option<string[]> _multi = command.Texts(
        "--multi",
        "A,B",
        "These columns list several answers in a cell."
    );
    private readonly Option<string[]> _order = command.Texts(
        "--order",
        "A=LOW,HIGH",
        "A column's categories in order. A name alone orders numbers by value."
    );
    private readonly Option<bool> _relative = command.Switch(
        "--relative",
        "Cluster each rating against the person's own mean on that scale."
    );
    private readonly Option<string?> _weight = command.Text("--weight", "COLUMN", "A column of row weights.");
    private readonly Option<string[]> _where = command.Texts(
        "--where",
        "A=X,Y",
        "Fit only the rows with one of these values; != for none. Others get no cluster."
    );
    private readonly Option<string?> _by = command.Text(
        "--by",
        "COLUMN",
        "Fold several rows for each person into one. The column names the person."
    );
    private readonly Option<string?> _pivot = command.Text(
        "--pivot",
        "Q=A",
        "With --by, for one row for each answer: the columns of questions and answers."
    );
    private readonly Option<string[]> _missingValues = command.Texts(
        "--missing-values",
        "X,Y",
        "Texts that mean missing. Default: ?,NA,N/A,NULL,NaN. A=-99 adds to one column's."
    );
    private readonly Option<bool> _caseSensitive = command.Switch(
        "--case-sensitive",
        "Keep values apart that differ in letter case."
    );

    public string? Codebook(ParseResult line) => _codebook is null ? null : line.GetValue(_codebook);

    public ColumnOptions Options(ParseResult line, TableFile file, string? label)
    {
        string[] All(Option<string[]>? option) => option is null ? [] : line.GetValue(option) ?? [];
        var options = new ColumnOptions
        {
            Include = All(_columns),
            Ignore = All(_ignore),
            Describe = All(_describe),
            RelativeRatings = line.GetValue(_relative),
            Label = label,
            CodebookPath = Codebook(line),
            Weight = line.GetValue(_weight),
            Where = All(_where),
            By = line.GetValue(_by),
            Pivot = line.GetValue(_pivot),
            TextFolding = line.GetValue(_caseSensitive) ? TextFolding.All & ~TextFolding.Case : TextFolding.All,
        };

        // The folded table's columns are not known yet, so there any word may be one.
        bool Exist(string columns) =>
            AreColumns(columns, file) || (options.By is not null && char.IsLetter(columns[0]));
        void Give(string columns, ColumnRole role)
        {
            if (!options.Roles.TryAdd(columns, role) && options.Roles[columns] != role)
                throw new UsageException($"Column '{columns}' is given two roles.");
        }

        Array.ForEach(All(_categorical), columns => Give(columns, ColumnRole.Categorical));
        Array.ForEach(All(_numeric), columns => Give(columns, ColumnRole.Numeric));
        Array.ForEach(All(_multi), columns => Give(columns, ColumnRole.Multi));
        foreach (string order in All(_order))
        {
            if (Assignment(order, Exist) is var (columns, levels))
                options.Orders[columns] = levels.Split(',', StringSplitOptions.TrimEntries);
            else
                Give(order != "" && Exist(order) ? order : order.Split('=')[0], ColumnRole.Ordered);
        }

        AddMissingValues(All(_missingValues), file, Exist, options);
        return options;
    }

    private static bool AreColumns(string columns, TableFile file)
    {
        try
        {
            return file.FindColumns(columns).Count > 0;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    /// <summary>Splits <c>columns=values</c>. A name may hold an equals sign too.</summary>
    private static (string Columns, string Values)? Assignment(string text, Func<string, bool> exist)
    {
        for (int sign = text.IndexOf('='); sign >= 0; sign = text.IndexOf('=', sign + 1))
        {
            if (sign > 0 && exist(text[..sign]))
                return (text[..sign], text[(sign + 1)..]);
        }

        return null;
    }

    /// <summary>In <c>NA,age=-99,-98,kids=99</c> a text belongs to the last column before it, or else to all.</summary>
    private static void AddMissingValues(
        string[] lists,
        TableFile file,
        Func<string, bool> exist,
        ColumnOptions options
    )
    {
        List<string>? everywhere = null;
        foreach (string list in lists)
        {
            var (columns, rest) = Assignment(list, exist) ?? ("", list);
            foreach (string item in rest.Split(','))
            {
                (columns, string text) = Assignment(item, exist) ?? (columns, item);

                // A text such as "<=0" is no column's, but "agee=-99" is a slip, which the search for it names.
                if (
                    text.Split('=') is [[var first, ..] name, var code]
                    && char.IsLetter(first)
                    && double.TryParse(code, out _)
                )
                    file.FindColumns(name);
                if (columns == "")
                    (everywhere ??= []).Add(text);
                else
                    options.ColumnMissingValues[columns] =
                    [
                        .. options.ColumnMissingValues.TryGetValue(columns, out var own) ? own : [],
                        text,
                    ];
            }
        }

        options.MissingValues = everywhere?.FindAll(text => text != "") ?? options.MissingValues;
        options.DetectMissingValues = everywhere is null ? null : false;
    }
}
