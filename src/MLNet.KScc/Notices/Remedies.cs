namespace MLNet.KScc;

/// <summary>
/// A remedy is the flags of <c>kscc</c> that carry out the advice of a notice or an error, such as <c>--encoding</c>.
/// </summary>
internal static class Remedies
{
    private const string Key = "KScc.Remedy";

    /// <summary>A message that ends in advice, with the remedy in brackets before its full stop.</summary>
    public static string Append(string message, string? remedy) =>
        remedy is null ? message : $"{message.TrimEnd('.')} ({remedy}).";

    /// <summary>Attaches a remedy to an error, for the tool to show.</summary>
    public static Exception WithRemedy(this Exception error, string remedy)
    {
        error.Data[Key] = remedy;
        return error;
    }

    public static string? Remedy(this Exception error) => error.Data[Key] as string;

    /// <summary>Quotes a word for a POSIX shell, if it needs quoting.</summary>
    public static string Quoted(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || ".,_-+=/".Contains(c))
            ? word
            : $"'{word.Replace("'", "'\\''")}'";
}
