using System.CommandLine;

namespace MLNet.KScc.Cli;

/// <summary>Adds options of a few kinds to a command.</summary>
internal static class Flags
{
    public static Argument<string> PathArgument(this Command command, string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" or ['-', '-', ..] } token])
                result.AddError($"'{token.Value}' is neither an option nor a file.");
        });
        command.Arguments.Add(argument);
        return argument;
    }

    public static Option<bool> Switch(this Command command, string name, string description) =>
        command.With(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public static Option<string?> Text(this Command command, string name, string value, string description) =>
        command.With(new Option<string?>(name) { Description = description, HelpName = value });

    /// <summary>A file's name. The parser would take the next option for its name.</summary>
    public static Option<string?> Output(this Command command, string name, string value, string description)
    {
        var option = command.Text(name, value, description);
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', '-', ..] next }])
                result.AddError($"{name} needs the name of a file, but '{next}' follows it.");
        });
        return option;
    }

    /// <summary>An option that may be given several times.</summary>
    public static Option<string[]> Texts(this Command command, string name, string value, string description) =>
        command.With(new Option<string[]>(name) { Description = description, HelpName = value });

    public static Option<int?> Number(this Command command, string name, int least, int most, string description) =>
        command.Parsed<int>(name, "N", description, $"a whole number from {least} to {most}", text =>
            int.TryParse(text, out int value) && value >= least && value <= most ? value : null
        );

    public static Option<T?> Choice<T>(
        this Command command,
        string name,
        string description,
        params (string Word, T Value)[] choices
    )
        where T : struct
    {
        var values = choices.ToDictionary(
            choice => choice.Word,
            choice => choice.Value,
            StringComparer.OrdinalIgnoreCase
        );
        return command.Parsed<T>(
            name,
            string.Join('|', values.Keys),
            description,
            $"one of {string.Join(", ", values.Keys)}",
            text => values.TryGetValue(text, out var value) ? value : null
        );
    }

    public static Option<T?> Parsed<T>(
        this Command command,
        string name,
        string value,
        string description,
        string expected,
        Func<string, T?> parse
    )
        where T : struct =>
        command.With(
            new Option<T?>(name)
            {
                Description = description,
                HelpName = value,
                CustomParser = result =>
                {
                    var parsed = parse(result.Tokens[0].Value);
                    if (parsed is null)
                        result.AddError($"{name} is '{result.Tokens[0].Value}', but must be {expected}.");
                    return parsed;
                },
            }
        );

    private static Option<T> With<T>(this Command command, Option<T> option)
    {
        command.Options.Add(option);
        return option;
    }
}
