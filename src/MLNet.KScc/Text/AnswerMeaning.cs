namespace MLNet.KScc;

/// <summary>What an answer means apart from its question. Models save these values, so none may change.</summary>
internal enum AnswerMeaning
{
    /// <summary>Any answer that the lexicon does not know, which is nearly all of them.</summary>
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
    /// A word for a blank that can also be an answer: <c>Select</c> is a grade of beef, and a person can be
    /// <c>missing</c>.
    /// </summary>
    PerhapsBlank = 10,

    /// <summary>A survey platform's word for a blank cell, or the placeholder of a drop-down list.</summary>
    Blank = 11,
}

/// <summary>The classes of <see cref="AnswerMeaning"/> that rules ask about.</summary>
internal static class AnswerMeanings
{
    public static bool IsAffirmative(this AnswerMeaning meaning) => meaning is AnswerMeaning.Yes or AnswerMeaning.Marked;

    public static bool IsNegative(this AnswerMeaning meaning) => meaning is AnswerMeaning.No or AnswerMeaning.Unmarked;

    /// <summary>Whether the cell says nothing about what the question asked. This is the one definition of that.</summary>
    public static bool IsNoAnswer(this AnswerMeaning meaning) =>
        meaning
            is AnswerMeaning.DontKnow
                or AnswerMeaning.NotGiven
                or AnswerMeaning.MissingCode
                or AnswerMeaning.PerhapsBlank
                or AnswerMeaning.Blank;

    /// <summary>Whether the answer may stand beside a rating scale, so that a mean passes over it.</summary>
    public static bool MayBeOffScale(this AnswerMeaning meaning) =>
        meaning.IsNoAnswer() || meaning is AnswerMeaning.NoExperience or AnswerMeaning.Other;
}
