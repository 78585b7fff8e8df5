using System.Diagnostics.CodeAnalysis;

namespace MLNet.KScc;

/// <summary>
/// The flags of <c>kscc</c>, with their values, that carry out the advice of a notice or an error. Make one from a
/// <see cref="FlagName"/>: <c>FlagName.Weight.With("wt").And(FlagName.SurveyWeights)</c>.
/// </summary>
/// <remarks>
/// Where only the user can know the value, leave it out, or give a placeholder in capitals such as <c>NAME</c>.
/// </remarks>
internal sealed class Remedy(IReadOnlyList<FlagArgument> arguments)
{
    public IReadOnlyList<FlagArgument> Arguments => arguments;

    [return: NotNullIfNotNull(nameof(flag))]
    public static implicit operator Remedy?(FlagName? flag) => flag is null ? null : new([new(flag.ToString())]);

    /// <summary>One remedy with the flags of all the given ones, in order.</summary>
    public static Remedy All(params IEnumerable<Remedy> remedies) =>
        new([.. remedies.SelectMany(remedy => remedy.Arguments)]);

    public Remedy And(Remedy other) => All(this, other);

    /// <summary>The flags as they are typed, quoted for the shell.</summary>
    public override string ToString() => string.Join(' ', arguments);
}
