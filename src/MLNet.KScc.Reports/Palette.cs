namespace MLNet.KScc.Reports;

/// <summary>
/// Colours for the clusters: six from Okabe and Ito's palette, and then Paul Tol's. Colour-blind readers can tell the
/// first ten apart, but not all twenty, so a cluster is always shown with its number too.
/// </summary>
internal static class Palette
{
    private static readonly string[] Colours =
    [
        "#0072b2",
        "#e69f00",
        "#009e73",
        "#cc79a7",
        "#56b4e9",
        "#d55e00",
        "#332288",
        "#ddcc77",
        "#882255",
        "#777777",
        "#bbcc33",
        "#663333",
        "#ee3377",
        "#117733",
        "#ffaabb",
        "#44bb99",
        "#aa4499",
        "#666633",
        "#bbbbbb",
        "#225555",
    ];

    public static int Count => Colours.Length;

    public static string Of(int index) => Colours[index % Colours.Length];
}
