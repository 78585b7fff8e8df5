namespace MLNet.KScc;

/// <summary>Which differences between two texts are ignored when deciding whether they are the same category.</summary>
[Flags]
public enum TextFolding
{
    /// <summary>Text is compared exactly.</summary>
    None = 0,

    /// <summary>White space at the start and the end is ignored.</summary>
    Spaces = 1,

    /// <summary>Composed and decomposed spellings of a letter are equal (Unicode normalisation form C).</summary>
    UnicodeForm = 2,

    /// <summary>Letter case is ignored, by the rules of the invariant culture.</summary>
    Case = 4,

    /// <summary>Surrounding white space, Unicode form and letter case are all ignored.</summary>
    All = Spaces | UnicodeForm | Case,
}
