namespace MLNet.KScc.Workflow;

/// <summary>
/// A fault in the options or the flags, rather than in the data. The tool gives it an exit code of its own.
/// </summary>
internal sealed class UsageException(string message, Exception? cause = null) : ArgumentException(message, cause)
{
    /// <summary>
    /// Runs a step whose arguments all come from the user's options, and turns any <see cref="ArgumentException"/> that
    /// it throws into a usage error.
    /// </summary>
    public static T Blame<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (ArgumentException error) when (error is not UsageException)
        {
            // .NET adds the parameter's name to the message, which means nothing to someone who typed a flag.
            string message = error.Message.Replace($" (Parameter '{error.ParamName}')", "");
            throw new UsageException(Remedies.Append(message, error.Remedy()), error);
        }
    }
}
