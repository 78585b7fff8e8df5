namespace MLNet.KScc.Cli;

/// <summary>A fault in the command line, rather than in the data.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>Runs a step whose only arguments are the user's flags, so that a bad argument is bad usage.</summary>
    public static T Blame<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (ArgumentException error)
        {
            throw new UsageException(
                error.ParamName is null ? error.Message : error.Message.Replace($" (Parameter '{error.ParamName}')", "")
            );
        }
    }
}
