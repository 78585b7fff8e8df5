namespace MLNet.KScc;

/// <summary>Differences between texts that do not make them different categories.</summary>
[Flags]
public enum TextFolding
{
    /// <summary>Text is compared exactly.</summary>
    None = 0,

    /// <summary>White space at the start and the end.</summary>
    Spaces = 1,

    /// <summary>Composed and decomposed spellings of a letter (Unicode's NFC).</summary>
    UnicodeForm = 2,

    /// <summary>Letter case, by the rules of the invariant culture.</summary>
    Case = 4,

    /// <summary>All of these.</summary>
    All = Spaces | UnicodeForm | Case,
}
