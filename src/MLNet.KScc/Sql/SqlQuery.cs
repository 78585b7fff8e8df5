namespace MLNet.KScc;

/// <summary>A model exported as a single SQL SELECT statement.</summary>
public sealed class SqlQuery
{
    internal SqlQuery() { }

    /// <summary>The SELECT, without a semicolon, so that it can be a view or a subquery.</summary>
    public string Text { get; internal init; } = "";

    /// <summary>Warnings about the ways in which the database may read cells differently from the model.</summary>
    public IReadOnlyList<string> Notices => TypedNotices.Messages();

    /// <summary><see cref="Notices"/>, each with its kind and its columns.</summary>
    public IReadOnlyList<KSccNotice> GetNotices() => TypedNotices.AsReadOnly();

    internal KSccNotice[] TypedNotices { get; init; } = [];

    /// <summary>Gives <see cref="Text"/>.</summary>
    public override string ToString() => Text;
}
