namespace MLNet.KScc.Workflow;

/// <summary>One command of <c>kscc</c>, or a set of them. A command is typed as its name in lower case.</summary>
[Flags]
internal enum ToolCommands
{
    Fit = 1,
    Inspect = 2,
    Predict = 4,
    Rename = 8,
    Evaluate = 16,
    Compare = 32,
    Shorten = 64,
    Export = 128,

    /// <summary>The commands that search for clusters.</summary>
    Searching = Fit | Compare,

    /// <summary>The commands that measure how unlike two rows are.</summary>
    Measuring = Searching | Evaluate,

    /// <summary>
    /// The commands that decide how each input column is used, such as categorical, numeric or ignored.
    /// </summary>
    DecidingRoles = Measuring | Inspect,

    /// <summary>The commands that take the argument <c>FILE</c>.</summary>
    ReadingFile = DecidingRoles | Predict | Shorten,

    /// <summary>The commands that take the argument <c>MODEL</c>.</summary>
    ReadingModel = Predict | Rename | Shorten | Export,
}
