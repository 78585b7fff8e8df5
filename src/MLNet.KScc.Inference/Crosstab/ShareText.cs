using static System.FormattableString;

namespace MLNet.KScc.Inference;

/// <summary>How the terminal and the report write the figures of a <see cref="SizeTable"/>.</summary>
internal static class ShareText
{
    public const string OnIntervals = "Each share has its 95% confidence interval.";

    /// <summary>An interval in whole percentages, such as "41-47", or "" if there is none.</summary>
    public static string Interval(KSccEstimate share) =>
        share.Interval is var (lower, upper) ? Invariant($"{100 * lower:0}-{100 * upper:0}") : "";

    public static string PValue(double? p) =>
        p switch
        {
            null => "-",
            < 0.001 => "< 0.001",
            _ => Invariant($"{p:0.000}"),
        };

    /// <summary>A p-value as a sentence has it, such as "p = 0.020".</summary>
    public static string Test(double p) => $"p {(p < 0.001 ? "" : "= ")}{PValue(p)}";
}
