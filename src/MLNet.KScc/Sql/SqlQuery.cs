namespace MLNet.KScc;

/// <summary>A model as one SELECT.</summary>
public sealed class SqlQuery
{
    internal SqlQuery(string text, string[] notices) => (Text, Notices) = (text, notices.AsReadOnly());

    /// <summary>The SELECT, without a semicolon, so that it can be a view or a subquery.</summary>
    public string Text { get; }

    /// <summary>Sentences on where the database reads cells otherwise than the model does.</summary>
    public IReadOnlyList<string> Notices { get; }

    /// <summary>Gives <see cref="Text"/>.</summary>
    public override string ToString() => Text;
}
