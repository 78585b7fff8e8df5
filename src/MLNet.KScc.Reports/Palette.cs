namespace MLNet.KScc.Reports;

/// <summary>
/// Colours for the clusters that colour-blind readers can tell apart: six from Okabe and Ito's palette, then four from
/// Paul Tol's. More colours could not be told apart, so they repeat after ten, and a cluster is always shown with its
/// number too.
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
    ];

    public static string Of(int index) => Colours[index % Colours.Length];
}
