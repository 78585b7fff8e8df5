using System.Globalization;

namespace MLNet.KScc.Workflow;

/// <summary>The definition of one flag of <c>kscc</c>. The static methods make the usual kinds.</summary>
/// <param name="Name">The flag as it is typed, with its dashes.</param>
/// <param name="Commands">The commands that take it, apart from those of its <see cref="Variants"/>.</param>
/// <param name="ValueName">What the help shows in place of its value. Null for a switch, which takes no value.</param>
/// <param name="Help">Its line in the help.</param>
/// <param name="Set">Writes its values into the options. It is called only if the flag was given.</param>
/// <param name="Get">
/// Returns the values with which the flag would reproduce the given options, one for each occurrence on the command
/// line. A switch that is on yields one null. The delegate itself is null for a flag that is not needed to repeat a
/// fit.
/// </param>
internal sealed record Flag(
    string Name,
    ToolCommands Commands,
    string? ValueName,
    string Help,
    Action<CommandOptions, string[]> Set,
    Func<CommandOptions, IEnumerable<string?>>? Get
)
{
    /// <summary>Further commands that take the flag, and word it differently in their help.</summary>
    public FlagVariant[] Variants { get; init; } = [];

    public string? Alias { get; init; }

    /// <summary>Whether the short help, <c>-h</c>, lists it.</summary>
    public bool IsCommon { get; init; }

    public bool IsRequired { get; init; }

    /// <summary>Whether it may be given several times.</summary>
    public bool Repeats { get; init; }

    /// <summary>Whether its value is the path of a file.</summary>
    public bool IsPath { get; init; }

    /// <summary>
    /// Whether <see cref="Set"/> needs <see cref="CommandOptions.File"/>, to tell column names from values.
    /// </summary>
    public bool NeedsFile { get; init; }

    /// <summary>
    /// Whether to omit this flag when the tool suggests rerunning the user's command with <c>--auto</c>. Such a flag
    /// would override a setting that <c>--auto</c> chooses, or would not suit the new clusters.
    /// </summary>
    public bool YieldsToAuto { get; init; }

    /// <summary>Gives the error message if the flag does not go with the other options, and null if it does.</summary>
    public Func<CommandOptions, string?>? Conflict { get; init; }

    /// <summary>A flag without a value.</summary>
    public static Flag Switch(
        string name,
        ToolCommands commands,
        string help,
        Action<CommandOptions> set,
        Func<CommandOptions, bool>? get = null
    ) => new(name, commands, null, help, (o, _) => set(o), get is null ? null : o => get(o) ? [null] : []);

    /// <summary>A flag with one value, which may be any text. Its getter returns null if there is no value.</summary>
    public static Flag Text(
        string name,
        ToolCommands commands,
        string valueName,
        string help,
        Action<CommandOptions, string> set,
        Func<CommandOptions, string?>? get = null
    ) =>
        new(
            name,
            commands,
            valueName,
            help,
            (o, values) => set(o, values[0]),
            get is null ? null : o => get(o) is { } value ? [value] : []
        );

    /// <summary>A flag whose value is the path of a file to read or write.</summary>
    public static Flag FilePath(
        string name,
        ToolCommands commands,
        string valueName,
        string help,
        Action<CommandOptions, string> set,
        Func<CommandOptions, string?>? get = null
    ) => Text(name, commands, valueName, help, set, get) with { IsPath = true };

    /// <summary>A flag that may be given several times.</summary>
    public static Flag Texts(
        string name,
        ToolCommands commands,
        string valueName,
        string help,
        Action<CommandOptions, string[]> set,
        Func<CommandOptions, IEnumerable<string>>? get = null
    ) => new(name, commands, valueName, help, set, get) { Repeats = true };

    /// <summary>
    /// A flag with one value that must be parsed. If <paramref name="parse"/> returns null, the error says that the
    /// value must be <paramref name="expected"/>.
    /// </summary>
    public static Flag Parsed<T>(
        string name,
        ToolCommands commands,
        string valueName,
        string help,
        string expected,
        Func<string, T?> parse,
        Action<CommandOptions, T> set,
        Func<CommandOptions, object?>? get = null
    )
        where T : struct =>
        Text(
            name,
            commands,
            valueName,
            help,
            (o, text) =>
                set(o, parse(text) ?? throw new UsageException($"{name} is '{text}', but must be {expected}.")),
            get is null ? null : o => get(o) is { } value ? Convert.ToString(value, CultureInfo.InvariantCulture) : null
        );

    /// <summary>A flag whose value is a whole number from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public static Flag Number(
        string name,
        ToolCommands commands,
        string help,
        int min,
        int max,
        Action<CommandOptions, int> set,
        Func<CommandOptions, object?>? get = null
    ) =>
        Parsed(
            name,
            commands,
            "N",
            help,
            $"a whole number from {min} to {max}",
            text => FlagValues.WholeNumber(text, min, max),
            set,
            get
        );

    /// <summary>
    /// A flag whose value is a member of an enum, spelled by <see cref="FlagValues.Word"/>. The help lists the allowed
    /// words after the flag's name. If <paramref name="valueName"/> is given, it is shown there instead, and the
    /// allowed words move to the start of the description.
    /// </summary>
    public static Flag Choice<T>(
        string name,
        ToolCommands commands,
        string help,
        Action<CommandOptions, T> set,
        Func<CommandOptions, Enum?>? get = null,
        string? valueName = null
    )
        where T : struct, Enum
    {
        var members = Enum.GetValues<T>().ToDictionary(one => FlagValues.Word(one), StringComparer.OrdinalIgnoreCase);
        string list = string.Join(", ", members.Keys);
        return Parsed<T>(
            name,
            commands,
            valueName ?? string.Join('|', members.Keys),
            valueName is null ? help : $"{list}. {help}",
            $"one of {list}",
            text => members.TryGetValue(text, out var member) ? member : null,
            set,
            get is null ? null : o => get(o) is { } value ? FlagValues.Word(value) : null
        );
    }

    /// <summary>
    /// This flag with the help wording for the given command, or null if that command does not take it.
    /// </summary>
    public Flag? For(ToolCommands command)
    {
        if (Array.Find(Variants, variant => variant.Command == command) is { } own)
            return this with { Help = own.Help, ValueName = own.ValueName ?? ValueName, Alias = own.Alias };
        return Commands.HasFlag(command) ? this : null;
    }
}

/// <summary>How one command words a flag that it shares with others.</summary>
internal sealed record FlagVariant(ToolCommands Command, string Help, string? ValueName = null, string? Alias = null);

/// <summary>The flags under one heading of the help.</summary>
internal sealed record FlagSection(string Heading, Flag[] Flags);
