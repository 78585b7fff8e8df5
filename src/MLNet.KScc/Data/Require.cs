namespace MLNet.KScc.Data;

/// <summary>Validates options. Each method returns the valid value, or throws an error that names the option.</summary>
internal static class Require
{
    public static int Between(int value, int least, int most, string name) =>
        value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(
                name,
                $"{name} is {CellText.Of(value)}, but must be from {least} to {most}."
            );

    public static T Defined<T>(T value, string name)
        where T : struct, Enum => Enum.IsDefined(value) ? value : throw Undefined(value, name);

    public static ArgumentOutOfRangeException Undefined<T>(T value, string name)
        where T : struct, Enum =>
        new(name, $"{name} is {value}, but must be one of {string.Join(", ", Enum.GetNames<T>())}.");

    public static string Name(string? value, string name) =>
        string.IsNullOrEmpty(value)
            ? throw new ArgumentException($"{name} must be a column name, not null or empty.", name)
            : value;

    /// <summary>Copies a list of column names, and checks that none is empty or repeated.</summary>
    public static string[] Names(IEnumerable<string>? values, string name)
    {
        string[] names = [.. (values ?? []).Select(value => Name(value, name))];
        return names.GroupBy(value => value).FirstOrDefault(group => group.Count() > 1) is { } twice
            ? throw new ArgumentException($"{name} names the column {CellText.Name(twice.Key)} twice.", name)
            : names;
    }

    public static int? Threads(int? value) =>
        value is { } threads ? Between(threads, 1, int.MaxValue, "NumberOfThreads") : null;
}
