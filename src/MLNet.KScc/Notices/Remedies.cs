namespace MLNet.KScc;

/// <summary>
/// Helpers for a <see cref="KScc.Remedy"/>, the command-line flags that we suggest for fixing a problem. They attach a
/// remedy to an exception, or append it to a message.
/// </summary>
internal static class Remedies
{
    private const string DataKey = "KScc.Remedy";

    /// <summary>
    /// Appends the remedy, if there is one, to a message. It goes in brackets before the final full stop.
    /// </summary>
    public static string Append(string message, string? remedy) =>
        remedy is null ? message : $"{message.TrimEnd('.')} ({remedy}).";

    /// <summary>
    /// Attaches a remedy to an error, for the tool to show. It is stored as text, because loggers serialise an
    /// exception's data.
    /// </summary>
    public static Exception WithRemedy(this Exception error, Remedy remedy)
    {
        error.Data[DataKey] = remedy.ToString();
        return error;
    }

    public static string? Remedy(this Exception error) => error.Data[DataKey] as string;
}
