namespace MLNet.KScc.Tables.Writing;

/// <summary>How a cell of a <see cref="SheetWriter"/> looks.</summary>
internal enum Look
{
    Plain,
    Bold,
    Heading,

    /// <summary>Grey text, for what supports the main figures.</summary>
    Aside,
    Higher,
    Lower,
}
