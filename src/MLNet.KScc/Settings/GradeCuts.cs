namespace MLNet.KScc;

/// <summary>Where a numeric column is cut into grades.</summary>
public enum GradeCuts
{
    /// <summary>Each grade has about as many rows as the next.</summary>
    EqualFrequency = 0,

    /// <summary>Each grade spans an equal part of the range, as in the paper's section 5.2.</summary>
    EqualWidth = 1,
}
