using MLNet.KScc.Featurizing;

namespace MLNet.KScc.ModelData;

/// <summary>Words a range of a numeric column as people say it: "18 to 31", "58 or more", "up to 2.75".</summary>
internal static class GradeWords
{
    /// <summary>The values from one code of a column to another, be they grades or the user's own bands.</summary>
    public static string Of(NamedColumn column, int first, int last, bool isRough = false)
    {
        // A band that no row had has no code, so a band's code need not be its number.
        int Band(int code) => Array.IndexOf(column.Format.Points, column.Categories[code]);
        return column.Format.Bands?.Words(Band(first), Band(last)) ?? Of(column.Grades, first, last, isRough);
    }

    /// <summary>The values from the start of one grade to the end of another.</summary>
    /// <param name="grades">All grades of the column.</param>
    /// <param name="first">The index of the lowest grade in the range.</param>
    /// <param name="last">The index of the highest.</param>
    /// <param name="isRough">Whether fractions may be rounded, as in a title.</param>
    public static string Of(Grade[] grades, int first, int last, bool isRough = false)
    {
        bool isLowest = first == 0;
        bool isHighest = last == grades.Length - 1;
        double over = grades[first].Over;
        double upTo = grades[last].UpTo;
        if (!AreWhole(grades))
        {
            string Cut(double cut) => Grades.Format(isRough ? Rounded(cut, grades) : cut);
            if (isLowest)
                return $"up to {Cut(upTo)}";
            return isHighest ? $"over {Cut(over)}" : $"{Cut(over)} to {Cut(upTo)}";
        }

        string least = Grades.Format(isLowest ? over : Math.Floor(over) + 1);
        string greatest = Grades.Format(Math.Floor(upTo));
        if (least == greatest)
            return least;
        return isHighest ? $"{least} or more" : $"{least} to {greatest}";
    }

    /// <summary>Drops the decimals of a cut that move it by at most a twentieth of the narrowest grade.</summary>
    private static double Rounded(double cut, Grade[] grades)
    {
        const int MaxDecimals = 15;
        double narrowest = grades.Min(grade => grade.UpTo - grade.Over);
        double decimals = Math.Ceiling(1 - Math.Log10(narrowest));
        return double.IsFinite(decimals) && decimals <= MaxDecimals ? Math.Round(cut, Math.Max(0, (int)decimals)) : cut;
    }

    /// <summary>
    /// Whether the column seems to hold whole numbers. A model keeps only the least and the greatest value, and cuts
    /// that lie halfway between two values. Grades of equal width were cut without regard to the values, and so tell
    /// nothing.
    /// </summary>
    private static bool AreWhole(Grade[] grades) =>
        double.IsInteger(grades[0].Over)
        && double.IsInteger(grades[^1].UpTo)
        && grades.All(grade => double.IsInteger(2 * grade.UpTo))
        && grades.Skip(1).All(grade => Math.Floor(grade.Over) < Math.Floor(grade.UpTo))
        && grades.Any(grade => grade.UpTo - grade.Over != grades[0].UpTo - grades[0].Over);
}
