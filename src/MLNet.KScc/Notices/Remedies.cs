namespace MLNet.KScc;

/// <summary>Attaches a <see cref="KScc.Remedy"/> to an error, and shows one after a message.</summary>
internal static class Remedies
{
    private const string DataKey = "KScc.Remedy";

    /// <summary>A message that ends in advice, with the remedy in brackets before its full stop.</summary>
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
