namespace MLNet.KScc;

/// <summary>
/// What an answer means whatever the question was. Saved models contain these numbers, so they must not change.
/// </summary>
internal enum AnswerMeaning
{
    /// <summary>An answer with none of the special meanings below. Nearly all answers are of this kind.</summary>
    Ordinary = 0,

    /// <summary>The word "yes" in some language.</summary>
    Yes = 1,

    /// <summary>The word "no" in some language.</summary>
    No = 2,

    /// <summary>How a program writes a ticked box or a true value, such as <c>1</c> or <c>checked</c>.</summary>
    Marked = 3,

    /// <summary>How a program writes an empty box or a false value, such as <c>0</c> or <c>unchecked</c>.</summary>
    Unmarked = 4,

    /// <summary>
    /// An answer such as "Never tried it". It is the lowest point of a scale of use or familiarity, and lies off any
    /// other scale.
    /// </summary>
    NoExperience = 5,

    /// <summary>An answer that may well be real but has no place on a scale, such as "Other" or a stray 7.5.</summary>
    Other = 6,

    /// <summary>"Don't know" or "No opinion".</summary>
    DontKnow = 7,

    /// <summary>The question did not apply, or the person declined to answer it.</summary>
    NotGiven = 8,

    /// <summary>A number that stands for no answer, such as -99, or 99 beside a scale from 1 to 5.</summary>
    MissingCode = 9,

    /// <summary>
    /// A word that often stands for a blank cell, but can also be a real answer. For example, <c>Select</c> may be the
    /// placeholder of a drop-down list or a grade of beef, and <c>missing</c> may be a person's status.
    /// </summary>
    PerhapsBlank = 10,

    /// <summary>A survey platform's word for a blank cell, or the placeholder of a drop-down list.</summary>
    Blank = 11,
}

/// <summary>Tests for groups of related <see cref="AnswerMeaning"/> values.</summary>
internal static class AnswerMeanings
{
    public static bool IsAffirmative(this AnswerMeaning meaning) =>
        meaning is AnswerMeaning.Yes or AnswerMeaning.Marked;

    public static bool IsNegative(this AnswerMeaning meaning) => meaning is AnswerMeaning.No or AnswerMeaning.Unmarked;

    /// <summary>
    /// Whether the answer gives no information on what the question asked, as with "Don't know" or a blank.
    /// </summary>
    public static bool IsNoAnswer(this AnswerMeaning meaning) =>
        meaning
            is AnswerMeaning.DontKnow
                or AnswerMeaning.NotGiven
                or AnswerMeaning.MissingCode
                or AnswerMeaning.PerhapsBlank
                or AnswerMeaning.Blank;

    /// <summary>
    /// Whether the answer can occur in a rating column without being a point of the scale, as "Don't know" can. Such
    /// answers are left out of a mean rating.
    /// </summary>
    public static bool MayBeOffScale(this AnswerMeaning meaning) =>
        meaning.IsNoAnswer() || meaning is AnswerMeaning.NoExperience or AnswerMeaning.Other;
}
