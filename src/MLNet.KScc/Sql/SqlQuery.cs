namespace MLNet.KScc;

/// <summary>A model as one SELECT.</summary>
public sealed class SqlQuery
{
    private readonly KSccNotice[] _notices;

    internal SqlQuery(string text, KSccNotice[] notices) => (Text, _notices) = (text, notices);

    /// <summary>The SELECT, without a semicolon, so that it can be a view or a subquery.</summary>
    public string Text { get; }

    /// <summary>Sentences on where the database reads cells otherwise than the model does.</summary>
    public IReadOnlyList<string> Notices => _notices.Messages();

    /// <summary><see cref="Notices"/>, each with its kind and its columns.</summary>
    public IReadOnlyList<KSccNotice> GetNotices() => _notices.AsReadOnly();

    /// <summary>Gives <see cref="Text"/>.</summary>
    public override string ToString() => Text;
}
