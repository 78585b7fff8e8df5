namespace MLNet.KScc;

/// <summary>
/// The ranges that the user chose for a numeric column. Each includes its start, so 30 and 45 make the bands
/// "under 30", "30 to 44" and "45 or more".
/// </summary>
/// <param name="Starts">The least value of each band but the first.</param>
/// <param name="AreWhole">Whether the starts and all training values are whole numbers.</param>
internal sealed record OwnBands(double[] Starts, bool AreWhole)
{
    /// <summary>
    /// How far a cut lies below its band's start, as a share of the start. A spreadsheet compares only 15 digits, so
    /// it could not tell the next lower double from the start itself.
    /// </summary>
    private const double RelativeMargin = 1e-13;

    /// <summary>The margin below a start of 0. Spreadsheets do not hold the very smallest doubles.</summary>
    private const double MinMargin = 1e-100;

    /// <summary>
    /// The bands as the cuts of ordinary grades, which include their upper end. Each cut is just below a start, so the
    /// encoder and the exports need no second kind of comparison.
    /// </summary>
    public double[] Cuts => Array.ConvertAll(Starts, CutBelow);

    public string[] Names => [.. Enumerable.Range(0, Starts.Length + 1).Select(band => Words(band, band))];

    /// <summary>Whether there are starts, and they are finite and in rising order.</summary>
    public static bool AreValid(double[] starts) =>
        starts.Length > 0
        && Array.ConvertAll(starts, CutBelow) is var cuts
        && cuts.All(double.IsFinite)
        && cuts.Zip(cuts.Skip(1)).All(pair => pair.First < pair.Second);

    /// <summary>Words for the values from the start of one band to the end of another. Bands count from 0.</summary>
    public string Words(int first, int last)
    {
        if (last == Starts.Length)
            return first == 0 ? "any" : $"{CellText.Of(Starts[first - 1])} or more";
        if (first == 0)
            return $"under {CellText.Of(Starts[last])}";
        string least = CellText.Of(Starts[first - 1]);
        if (!AreWhole)
            return $"{least} to under {CellText.Of(Starts[last])}";
        string greatest = CellText.Of(Starts[last] - 1);
        return least == greatest ? least : $"{least} to {greatest}";
    }

    /// <summary>Words for all values up to one of the <see cref="Cuts"/>, or null if it is not one of them.</summary>
    public string? WordsBelow(double cut) => Array.IndexOf(Cuts, cut) is >= 0 and int band ? Words(0, band) : null;

    private static double CutBelow(double start)
    {
        // A column of floats holds 0.7 as 0.699999988, which must still be in the band that starts at 0.7. This is
        // allowed for only if the start is a fraction with few enough digits for a float to keep.
        float single = (float)start;
        if (!double.IsInteger(start) && CellText.Of(single) == CellText.Of(start))
            start = Math.Min(start, single);
        return start - Math.Max(MinMargin, Math.Abs(start) * RelativeMargin);
    }
}
