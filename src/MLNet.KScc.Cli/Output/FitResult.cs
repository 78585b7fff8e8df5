namespace MLNet.KScc.Cli;

/// <summary>All that <c>kscc fit</c> found out.</summary>
internal sealed record FitResult(
    KeyedTable Input,
    KSccModel Model,
    KSccDiagnostics? Diagnostics,
    LabelAgreement? Agreement
)
{
    public required IReadOnlyList<KSccDescription> Described { get; init; }

    public required bool IsAuto { get; init; }

    /// <summary>The rows of the file, if the fit had only a sample of them.</summary>
    public required long? SampledFrom { get; init; }

    /// <summary>The command that may find what these clusters miss.</summary>
    public required string? Retry { get; init; }
}
