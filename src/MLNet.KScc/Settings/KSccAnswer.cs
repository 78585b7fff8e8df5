namespace MLNet.KScc;

/// <summary>What the checks found in a table.</summary>
public enum KSccAnswer
{
    /// <summary>Neither groups nor dimensions replicate in other samples of the rows.</summary>
    Nothing = 0,

    /// <summary>No natural groups were found, and the rows differ by degree along some dimensions.</summary>
    Dimensions = 1,

    /// <summary>There are groups that replicate, and that are not mere cuts of a continuous dimension.</summary>
    Groups = 2,
}
