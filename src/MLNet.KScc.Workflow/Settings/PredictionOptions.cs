namespace MLNet.KScc.Workflow;

/// <summary>How <see cref="Prediction"/> counts the rows that it scores. No option changes a row's cluster.</summary>
public sealed class PredictionOptions
{
    /// <summary>
    /// The column of row weights. By default it is the one that the model was fitted with, if the file has it.
    /// </summary>
    public string? Weight { get; set; }

    /// <summary>
    /// Whether whole-number weights are survey weights, and not counts of people. They are anyway if the model's were.
    /// </summary>
    public bool SurveyWeights { get; set; }

    /// <summary>
    /// The columns, such as the wave or the market, within whose values the clusters' shares are wanted. Patterns and
    /// ranges work as in <see cref="Tables.TableFile.FindColumns"/>.
    /// </summary>
    public IReadOnlyList<string> Describe { get; set; } = [];

    /// <summary>Whether the rows get the columns of <see cref="KSccModel.Explain"/>.</summary>
    public bool Details { get; set; }

    /// <summary>The report's heading. By default it names the file.</summary>
    public string? Title { get; set; }
}
