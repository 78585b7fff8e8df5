using System.Text.RegularExpressions;
using MLNet.KScc.Data;

namespace MLNet.KScc.ModelData;

/// <summary>
/// Works out the facts that older format versions did not save, as the releases that wrote them did.
/// </summary>
internal static partial class OlderModels
{
    /// <summary>Versions before 4 saved neither whether the fit was an auto one, nor the kind of its weights.</summary>
    public static ModelState WithFitFacts(ModelState state)
    {
        var plan = state.Plan;
        var declared = plan.SurveyWeights ? WeightKind.Survey : WeightKind.Counts;
        return state with
        {
            Plan = plan with { IsAuto = plan.DiscountsRedundantColumns && plan.Search.PrefersUsableK },
            Intake = state.Intake with
            {
                // Fractional weights show as fractions in the clusters' counts.
                Weights = plan.Names.Weight is null
                    ? WeightKind.None
                    : state.Fitted.Members.Values.Aggregate(declared, RowWeights.With),
            },
        };
    }

    /// <summary>
    /// Versions 1 and 2 kept a column's grades only inside the category names that they made up, so this is the one
    /// place that reads facts back out of a name.
    /// </summary>
    public static ModelState WithColumnFacts(ModelState state)
    {
        // These versions saved one weight for each column, without saying whether the user or the discounting of
        // redundant columns had set it. Any weight that discounting does not explain is taken to be the user's.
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

    /// <summary>Gives each column the format that versions before 4 did not save.</summary>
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
    /// Parses the grades from category names such as <c>low (up to 10)</c>. Returns none unless every category has that
    /// form.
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
