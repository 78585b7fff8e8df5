namespace MLNet.KScc;

/// <summary>A model exported as a single SQL SELECT statement.</summary>
public sealed class SqlQuery
{
    private readonly KSccNotice[] _notices;

    internal SqlQuery(string text, KSccNotice[] notices) => (Text, _notices) = (text, notices);

    /// <summary>The SELECT, without a semicolon, so that it can be a view or a subquery.</summary>
    public string Text { get; }

    /// <summary>Warnings about the ways in which the database may read cells differently from the model.</summary>
    public IReadOnlyList<string> Notices => _notices.Messages();

    /// <summary><see cref="Notices"/>, each with its kind and its columns.</summary>
    public IReadOnlyList<KSccNotice> GetNotices() => _notices.AsReadOnly();

    /// <summary>Gives <see cref="Text"/>.</summary>
    public override string ToString() => Text;
}
