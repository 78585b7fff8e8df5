using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// Rules on a survey's columns as a whole: which say who people are, and which are rated on one scale.
/// </summary>
internal static partial class SurveyRules
{
    /// <summary>With fewer other questions, the demographics may well be what the owner means to cluster by.</summary>
    private const int LeastQuestions = 6;

    private const int LeastItems = 3;
    private const int MostCategories = 30;

    /// <summary>
    /// The demographic columns, if most of the others are questions and those are enough. One that the user gave a role
    /// other than an order is meant to be clustered.
    /// </summary>
    /// <param name="columns">The columns that would be clustered, each with its decision.</param>
    public static HashSet<string> ToDescribe((ColumnFacts Facts, Decision Decision)[] columns)
    {
        var who = FindDemographics(columns);
        var others = Array.FindAll(columns, column => !who.Contains(column.Facts.Name));
        int questions = others.Count(column => IsQuestion(column.Facts, column.Decision));
        who.ExceptWith(
            from column in columns
            where column.Decision is { IsAsked: true, Role: not ColumnRole.Ordered }
            select column.Facts.Name
        );
        return questions >= LeastQuestions && 2 * questions > others.Length ? who : [];
    }

    /// <summary>The ratings that share their scale with enough others to be relative.</summary>
    /// <param name="columns">The columns that would be clustered, each with its decision.</param>
    /// <param name="stems">The stem of each column that is an item of a grid, by the column's name.</param>
    /// <exception cref="ArgumentException">There are none.</exception>
    public static RatingBlock[] FindBlocks((ColumnFacts Facts, Decision Decision)[] columns, Func<string, string?> stems)
    {
        var who = FindDemographics(columns);
        var candidates = Array.FindAll(columns, column =>
            column.Decision is { Role: not ColumnRole.Multi, Recodes: false, Question: null }
            && column.Facts.Survey.Distinct <= MostCategories
            && !who.Contains(column.Facts.Name)
            && !Counts().IsMatch(column.Facts.Words)
        );

        // A role keeps a column out of its block, unless that leaves no block.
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

    private static string[] Categories(ColumnFacts column) =>
        column.Survey.Distinct <= MostCategories ? column.Some : [];

    private static HashSet<string> FindDemographics((ColumnFacts Facts, Decision Decision)[] columns)
    {
        string[][] categories = Array.ConvertAll(columns, column => Categories(column.Facts));
        bool[] named =
        [
            .. columns.Select(
                (column, j) =>
                    Demographics.Is(column.Facts.Name, categories[j], column.Facts.Format)
                    || (column.Facts.Heading.Code is { } code && Demographics.Is(code, categories[j], column.Facts.Format))
            ),
        ];

        // In a run of questions with the same answers, "Location" or "Education" is one more thing that was asked
        // about.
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
            return own.Count > 0 && !isCodeOfSex && Others(-1) + Others(1) >= LeastItems;
        }

        return [.. columns.Where((_, j) => named[j] && !IsItem(j)).Select(column => column.Facts.Name)];
    }

    private static bool IsQuestion(ColumnFacts column, Decision decision) =>
        column.InExport
        || decision is { Question: not null } or { Role: ColumnRole.Multi or ColumnRole.Ordered }
        || Asks().IsMatch(column.Name)
        || column.Format.Kind is AnswerKind.YesNo or AnswerKind.Rating;

    [GeneratedRegex(@"[?？]|^[Qq][0-9]|^[0-9]+(?:、|[.)] )|^(?:\S+ ){5}")]
    private static partial Regex Asks();

    [GeneratedRegex(
        @"(?m)^(?:(?:number|no|nr|num|n) (?:of )?\w+|how many .*|(?:children|kids|siblings|rooms|cars)|.* (?:size|count))$"
    )]
    private static partial Regex Counts();

    [GeneratedRegex("sex|gender|male")]
    private static partial Regex Sex();
}
