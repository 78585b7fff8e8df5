namespace MLNet.KScc;

/// <summary>How a numeric column is cut into ranges, called grades, that then serve as its categories.</summary>
public enum GradeCuts
{
    /// <summary>Each grade has about as many rows as the next.</summary>
    EqualFrequency = 0,

    /// <summary>Each grade spans an equal part of the column's range, as in section 5.2 of the k-SCC paper.</summary>
    EqualWidth = 1,
}
