namespace MLNet.KScc;

/// <summary>How a column's values become categories.</summary>
public enum ColumnRole
{
    /// <summary>Each distinct value is a category, and they have no order.</summary>
    Categorical = 0,

    /// <summary>The values are numbers, which are cut into a few ranges called grades.</summary>
    Numeric = 1,

    /// <summary>Each distinct value is a category, and neighbours in their order are more alike.</summary>
    Ordered = 2,

    /// <summary>
    /// A cell holds several answers, separated by semicolons, bars or commas, as in <c>tea;coffee</c>. Each possible
    /// answer (option) becomes a yes/no column of its own, called <c>column [option]</c>.
    /// </summary>
    Multi = 3,

    /// <summary>
    /// A rating that is clustered by how far it lies from the person's own mean rating. The mean is taken over all
    /// columns with this role and the same scale, of which there must be at least four. The descriptions of the
    /// clusters still show the original answers.
    /// </summary>
    Relative = 4,

    /// <summary>
    /// A cell lists options from the top place down, separated as for <see cref="Multi"/>. Each option becomes an
    /// ordered column of its own, called <c>column [option]</c>, which holds its place: <c>1st</c>, <c>2nd</c> and so
    /// on. An option that a cell omits is missing, and an answer that is no option takes no place.
    /// </summary>
    Ranking = 5,
}
