using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace MLNet.KScc.Workflow;

/// <summary>
/// Parses the values of flags, and formats them as text. A parser with a nullable result returns null for invalid
/// input.
/// </summary>
internal static class FlagValues
{
    public const int MaxClusters = 10_000;

    private const double MaxClusterSize = 1e9;

    /// <summary>The word for a member of an enum: its name in lower case, unless it is listed here.</summary>
    public static string Word(Enum member) =>
        member switch
        {
            Method method => MethodDescription.Of(method).Id,
            Dissimilarity.SimpleMatching => "matching",
            StartRule.KMeansPlusPlus => "kmeans++",
            GradeCuts.EqualFrequency => "frequency",
            GradeCuts.EqualWidth => "width",
            MissingCells.AsCategory => "category",
            _ => member.ToString().ToLowerInvariant(),
        };

    public static int? WholeNumber(string text, int min, int max) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= min && value <= max ? value : null;

    /// <summary>A number of clusters such as <c>4</c>, or a range of them such as <c>2..10</c>.</summary>
    public static (int Min, int Max)? ClusterRange(string text) =>
        text.Split("..") is { Length: <= 2 } ends
        && WholeNumber(ends[0], 1, MaxClusters) is { } min
        && WholeNumber(ends[^1], min, MaxClusters) is { } max
            ? (min, max)
            : null;

    public static string SpellRange(int min, int max) => min == max ? $"{min}" : $"{min}..{max}";

    /// <summary>
    /// Parses a cluster size: a row count (<c>50</c>), a share (<c>0.05</c>), or a percentage under 100 (<c>5%</c>).
    /// </summary>
    public static double? ClusterSize(string text) =>
        Number(text.TrimEnd('%')) switch
        {
            >= 0 and < 100 and var percent when text.EndsWith('%') => percent / 100,
            >= 0 and <= MaxClusterSize and var size when !text.EndsWith('%') => size,
            _ => null,
        };

    /// <summary>A number from 0 to 1.</summary>
    public static double? Share(string text) => Number(text) is >= 0 and <= 1 and var share ? share : null;

    /// <summary>A number above 0 and up to 1, or the same as a percentage.</summary>
    public static double? PositiveShare(string text) =>
        Number(text.TrimEnd('%'), NumberStyles.Float) / (text.EndsWith('%') ? 100 : 1) is > 0 and <= 1 and var share
            ? share
            : null;

    public static double? Number(string text, NumberStyles styles = NumberStyles.Float | NumberStyles.AllowThousands) =>
        double.TryParse(text, styles, CultureInfo.InvariantCulture, out double number) ? number : null;

    public static char? Separator(string text) =>
        text switch
        {
            "tab" or "\\t" => '\t',
            [var only] => only,
            _ => null,
        };

    /// <summary>Splits the clusters' names. They are a line of CSV, so a name in quotes may hold a comma.</summary>
    public static string[] SplitNames(string text)
    {
        if (!text.Contains('"'))
            return text.Split(',');
        try
        {
            using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","] };
            return parser.ReadFields()!;
        }
        catch (MalformedLineException)
        {
            throw new UsageException("--names has an unclosed quote, or text after a closing one.");
        }
    }

    /// <summary>Joins the clusters' names into a line of CSV.</summary>
    public static string JoinNames(IReadOnlyList<string> names) =>
        string.Join(
            ',',
            names.Select(name => name.AsSpan().ContainsAny(',', '"') ? $"\"{name.Replace("\"", "\"\"")}\"" : name)
        );

    /// <summary>Applies pairs such as <c>cluster=segment</c>, which rename the columns that a SQL query adds.</summary>
    public static void RenameSqlColumns(CommandOptions options, string[] lists)
    {
        foreach (string pair in lists.SelectMany(list => list.Split(',')))
        {
            _ = pair.Split('=', 2) switch
            {
                ["cluster", var name] => options.Sql.ClusterColumnName = name,
                ["silhouette", var name] => options.Sql.SilhouetteColumnName = name,
                ["cluster_name", var name] => options.Sql.NameColumnName = name,
                ["known", var name] => options.Sql.KnownColumnName = name,
                _ => throw new UsageException(
                    $"--rename has '{pair}', but takes cluster, silhouette, cluster_name or known, then '=' and a name."
                ),
            };
        }
    }
}
