using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// Rules that look at all of a survey's columns together, to find the demographic ones and the blocks of columns that
/// are rated on one scale.
/// </summary>
internal static partial class SurveyRules
{
    /// <summary>
    /// Demographics are set aside only if this many other questions remain. With fewer, the user may well mean to
    /// cluster by the demographics.
    /// </summary>
    private const int MinQuestions = 6;

    /// <summary>
    /// A column counts as part of a grid (a series of questions with the same answer choices) if at least this many
    /// non-demographic neighbouring columns have the same answers.
    /// </summary>
    private const int MinGridNeighbours = 3;

    /// <summary>The rules do not look at the answers of a column that has more categories than this.</summary>
    private const int MaxCategories = 30;

    /// <summary>
    /// The demographic columns, which should be tabulated by cluster afterwards instead of being clustered. The result
    /// is empty unless most other columns are survey questions, and there are enough of those. A column to which the
    /// user gave a role stays clustered, unless that role is "ordered".
    /// </summary>
    /// <param name="columns">The columns that would be clustered, each with its decision.</param>
    /// <param name="hasGivenRole">Whether the user gave a column its role.</param>
    public static HashSet<string> ToDescribe(
        (ColumnFacts Facts, Decision Decision)[] columns,
        Predicate<string> hasGivenRole
    )
    {
        var who = FindDemographics(columns);
        var others = Array.FindAll(columns, column => !who.Contains(column.Facts.Name));
        int questions = others.Count(column => IsQuestion(column.Facts, column.Decision));
        who.ExceptWith(
            from column in columns
            where hasGivenRole(column.Facts.Name) && column.Decision.Role != ColumnRole.Ordered
            select column.Facts.Name
        );
        return questions >= MinQuestions && 2 * questions > others.Length ? who : [];
    }

    /// <summary>
    /// Finds the blocks of ratings on one scale, so that each rating can be compared with the person's mean of its
    /// block.
    /// </summary>
    /// <param name="columns">The columns that would be clustered, each with its decision.</param>
    /// <param name="stems">
    /// Given a column's name, returns the wording that it shares with the rest of its grid, if any.
    /// </param>
    /// <exception cref="ArgumentException">There are none.</exception>
    public static RatingBlock[] FindBlocks(
        (ColumnFacts Facts, Decision Decision)[] columns,
        Func<string, string?> stems
    )
    {
        var who = FindDemographics(columns);
        var candidates = Array.FindAll(columns, column =>
            column.Decision is { IsList: false, Recodes: false, Question: null }
            && column.Facts.Survey.Distinct <= MaxCategories
            && !who.Contains(column.Facts.Name)
            && !Counts().IsMatch(column.Facts.Words)
        );

        // A column to which the user gave a role other than "ordered" stays out of the blocks, unless no block can be
        // made without such columns.
        RatingBlock[] Blocks(Func<Decision, bool> mayJoin) =>
            RatingBlocks.Find([
                .. from one in candidates
                where mayJoin(one.Decision)
                let name = one.Facts.Name
                select new RatedColumn(name, stems(name), one.Decision.FormatOf(one.Facts), one.Facts.Answers),
            ]);
        return Blocks(decision => decision is { IsAsked: false } or { Role: ColumnRole.Ordered }) is [_, ..] blocks
                ? blocks
            : Blocks(_ => true) is [_, ..] asked ? asked
            : throw new ArgumentException(
                $"Relative ratings need {RatingBlocks.MinColumns} or more clustered columns on one rating scale, and there are none. If a scale in words was not recognised, list its points in order."
            ).WithRemedy(FlagName.Order);
    }

    private static HashSet<string> FindDemographics((ColumnFacts Facts, Decision Decision)[] columns)
    {
        string[][] categories = Array.ConvertAll(columns, column =>
            column.Facts.Survey.Distinct <= MaxCategories ? column.Facts.Some : []
        );
        bool[] named =
        [
            .. columns.Select(
                (column, j) =>
                    Demographics.Is(column.Facts.Name, categories[j], column.Facts.Format)
                    || (
                        column.Facts.Heading.Code is { } code
                        && Demographics.Is(code, categories[j], column.Facts.Format)
                    )
            ),
        ];

        // A column named "Location" or "Education" is not demographic if its neighbours have the same answers. It is
        // then just one of several things that people rated.
        bool IsItem(int place)
        {
            HashSet<string> own = new(categories[place], StringComparer.OrdinalIgnoreCase);
            int Others(int step)
            {
                int count = 0;
                for (int j = place + step; j >= 0 && j < named.Length && own.SetEquals(categories[j]); j += step)
                    count += named[j] ? 0 : 1;
                return count;
            }

            bool isCodeOfSex = own.Count == 2 && Sex().IsMatch(columns[place].Facts.Words);
            return own.Count > 0 && !isCodeOfSex && Others(-1) + Others(1) >= MinGridNeighbours;
        }

        return [.. columns.Where((_, j) => named[j] && !IsItem(j)).Select(column => column.Facts.Name)];
    }

    private static bool IsQuestion(ColumnFacts column, Decision decision) =>
        column.InExport
        || decision is { Question: not null } or { IsList: true } or { Role: ColumnRole.Ordered }
        || Asks().IsMatch(column.Name)
        || column.Format.Kind is AnswerKind.YesNo or AnswerKind.Rating;

    /// <summary>
    /// Matches a name that looks like a survey question: it has a question mark, a number or many words.
    /// </summary>
    [GeneratedRegex(@"[?？]|^[Qq][0-9]|^[0-9]+(?:、|[.)] )|^(?:\S+ ){5}")]
    private static partial Regex Asks();

    /// <summary>
    /// Matches the name of a count, such as of children, whose small numbers only look like a rating.
    /// </summary>
    [GeneratedRegex(
        @"(?m)^(?:(?:number|no|nr|num|n) (?:of )?\w+|how many .*|(?:children|kids|siblings|rooms|cars)|.* (?:size|count))$"
    )]
    private static partial Regex Counts();

    [GeneratedRegex("sex|gender|male")]
    private static partial Regex Sex();
}
