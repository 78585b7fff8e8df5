using MLNet.KScc.Profiles;
using static System.FormattableString;

namespace MLNet.KScc.Analysis;

/// <summary>The verdict on segments cut from dimensions: that they are constructed, and how they replicate.</summary>
/// <param name="Grid">The cuts, with their figures.</param>
/// <param name="Doubts">The other notices that speak against the segments.</param>
internal sealed record SplitVerdict(Grid Grid, KSccNotice[] Doubts)
{
    private readonly KSccNotice _constructed = new(
        NoticeKind.Constructed,
        $"{Constructed(Grid)} Rows on the two sides of a cut can be much alike."
    )
    {
        Ceiling = Trust.Fair,
    };

    public IEnumerable<KSccNotice> Findings =>
        IsSteady
            ? [_constructed, .. Doubts]
            : [_constructed, .. Doubts, new(NoticeKind.Unstable, Unsteady) { Ceiling = Trust.Rough }];

    public Trust Trust => Findings.Min(finding => finding.Ceiling);

    public string Text =>
        Invariant(
            $"{Constructed(Grid)} Two halves of the rows agree on them at {Grid.Agreement:0.00} out of 1{Caveat}."
        );

    private bool IsSteady => Grid.Agreement >= ChoiceOfK.MinFairAgreement;

    private static string Unsteady =>
        "Many rows change segment when other rows make the cuts. "
        + "Fewer parts or more replicable dimensions would improve that.";

    private string Caveat =>
        Trust switch
        {
            Trust.Fair => "",
            Trust.Rough when !IsSteady => ", so they are only a rough guide",
            Trust.Rough => ", but a warning makes them only a rough guide",
            _ => ", but a warning shows that they miss what the answers say",
        };

    /// <summary>Whether <see cref="Text"/> already says what a finding does.</summary>
    public bool Quotes(KSccNotice finding) => finding == _constructed;

    private static string Constructed(Grid grid) =>
        $"The {grid.Cells} segments are constructed, by cutting dimension{(grid.Sides.Length > 1 ? "s" : "")} "
        + $"{Wording.List(grid.Sides.Select(side => $"{side.Dimension + 1}"))}.";
}
