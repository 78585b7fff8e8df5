namespace MLNet.KScc.Reports;

/// <summary>
/// Colours that stay apart for colour-blind readers: six of Okabe and Ito's, then four of Paul Tol's. No longer list
/// does, so they repeat after ten, and a cluster always shows its number too.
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
