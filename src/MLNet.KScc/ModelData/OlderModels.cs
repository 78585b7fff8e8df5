using System.Text.RegularExpressions;
using MLNet.KScc.Data;

namespace MLNet.KScc.ModelData;

/// <summary>
/// Fills in the fields that a model saved in an older format version lacks. Each is derived from the saved fields, in
/// the way that the release which wrote the file derived it.
/// </summary>
internal static partial class OlderModels
{
    /// <summary>
    /// Fills in two fields that format versions before 4 did not save: whether the fit used the recommended (auto)
    /// options, and whether its row weights were counts or survey weights.
    /// </summary>
    public static ModelState WithFitFacts(ModelState state)
    {
        var plan = state.Plan;
        var declared = plan.SurveyWeights ? WeightKind.Survey : WeightKind.Counts;
        return state with
        {
            Plan = plan with { IsAuto = plan.DiscountsRedundantColumns && plan.Search.PrefersUsableK },
            Intake = state.Intake with
            {
                // The original weights are gone, but if any was a fraction, the clusters' weighted counts contain
                // fractions too. Fractional weights are survey weights.
                Weights = plan.Names.Weight is null
                    ? WeightKind.None
                    : state.Fitted.Members.Values.Aggregate(declared, RowWeights.With),
            },
        };
    }

    /// <summary>
    /// Fills in two things that format versions 1 and 2 did not save: the column weights that the user gave, and the
    /// bounds of the ranges (grades) into which a numeric column was cut. The bounds are parsed from the generated
    /// category names, such as <c>low (up to 10)</c>.
    /// </summary>
    public static ModelState WithColumnFacts(ModelState state)
    {
        // These versions saved one weight for each column, without saying who set it: the user, or training when it
        // lowered (discounted) the weights of redundant columns. Any weight other than 1 on a column that was not
        // discounted is taken to be the user's.
        var given = Enumerable
            .Range(0, state.Columns.Length)
            .Except(state.Intake.Discounted.SelectMany(discounted => discounted.Reweighted))
            .Where(j => state.Fitted.Domain.Columns[j].Weight != 1)
            .ToDictionary(j => state.Columns[j].Name, j => state.Fitted.Domain.Columns[j].Weight);
        return state with
        {
            Plan = state.Plan with { ColumnWeights = given },
            Columns = Array.ConvertAll(state.Columns, column => column with { Grades = Grades(column) }),
        };
    }

    /// <summary>
    /// Fills in each column's kind of answers (such as a rating scale or a tick box), which format versions before 4
    /// did not save.
    /// </summary>
    public static ModelState WithFormats(ModelState state) =>
        state with
        {
            Columns =
            [
                .. state.Columns.Zip(state.Fitted.Domain.Columns, (named, column) =>
                    named with
                    {
                        Format = SavedAnswerFormats.Recover(
                            named.Name,
                            named.Source,
                            named.GivenAnswers,
                            isOrdered: column.OrderedCategories > 0,
                            isGraded: named.Grades is not []
                        ),
                    }
                ),
            ],
        };

    /// <summary>
    /// Parses the bounds of a numeric column's ranges from category names such as <c>low (up to 10)</c>. Returns an
    /// empty array unless every category has that form.
    /// </summary>
    private static Grade[] Grades(NamedColumn column)
    {
        static double Bound(Group text, double otherwise) =>
            CellText.TryParse(text.Value, out double cut) ? cut : otherwise;
        return column.GivenAnswers.All(GradeName().IsMatch)
            ?
            [
                .. from text in column.GivenAnswers
                let parts = GradeName().Match(text).Groups
                select new Grade(
                    Bound(parts["over"], double.NegativeInfinity),
                    Bound(parts["upTo"], double.PositiveInfinity)
                ),
            ]
            : [];
    }

    [GeneratedRegex(
        @"^((very )?(low|high)|medium|grade \d+) \((up to (?<upTo>[-+.E\d]+)|over (?<over>[-+.E\d]+)|(?<over>[-+.E\d]+) to (?<upTo>[-+.E\d]+))\)$"
    )]
    private static partial Regex GradeName();
}
