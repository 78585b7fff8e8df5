namespace MLNet.KScc.Tests;

/// <summary>Weights, counts, codes, ages and headers that are recognised by their values.</summary>
public class ValueEvidenceTests : Scratch
{
    private const string LongName = "Final weight of the adults of the household after raking to the census";

    [Theory]
    [InlineData(LongName, "V1", 1, "survey weights")]
    [InlineData("Adjustment to the census", "WT", 1.1, "survey weights")]
    [InlineData(LongName, "V1", 70, "numeric")]
    public void A_weight_may_have_a_long_label(string label, string name, double mean, string outcome)
    {
        double[] values = [.. Enumerable.Range(0, 41).Select(i => mean * (0.5 + (i / 40.0)))];
        var variable = new NumericSav.Variable(0, "", values) { Label = label, Name = name };
        Assert.Equal($"{label}: {outcome}", Roles(Write(new NumericSav(variable).Bytes()))[0]);
    }

    [Theory]
    [InlineData(1, 0.021, 41, true)]
    [InlineData(1, 0.17, 5, true)]
    [InlineData(1, 0.5, 3, false)]
    [InlineData(1, 0.001, 41, false)]
    [InlineData(1.2, 0.021, 41, false)]
    public void Fractions_with_a_mean_of_1_are_doubted_under_any_name(double mean, double step, int values, bool doubts)
    {
        double Value(int i) => Math.Round(mean + (step * ((i % values) - (values / 2))), 3);
        string path = Write("f1,f2,kind", 615, i => [Value(i), Value(i / 3), $"k{i % 7}"]);
        Assert.Matches("numeric|categorical", Roles(path)[0]);
        Assert.Equal(doubts, Kscc("inspect", path).Error.Contains("(--survey-weights --weight f1)"));
    }

    [Fact]
    public void A_column_with_blanks_is_not_offered_as_the_weight()
    {
        string path = Write("f,kind", 42, i => [i == 41 ? "" : 0.5 + (i / 40.0), $"k{i % 3}"]);
        Assert.Contains("may be survey weights. If so, leave it out (--ignore f)", Kscc("inspect", path).Error);
    }

    [Fact]
    public void The_counts_of_a_frequency_table_are_offered_as_the_weight()
    {
        var patterns = Table
            .Planted(1500, [2, 2, 2, 2, 2, 2], 2, 0.85, 1)
            .Rows.GroupBy(row => string.Join(',', row))
            .Select(same => (string[])[same.Key, $"{same.Count()}"]);
        string path = Write(Csv("a,b,c,d,e,f,many", patterns));
        Assert.Contains("(--weight many)", Kscc("inspect", path).Error);
        Assert.Contains("(--weight many)", Kscc("fit", path, "--quick", "--label", "f").Error);
        var weighted = Kscc("fit", path, "--quick", "--weight", "many");
        Assert.Equal(0, weighted.Code);
        Assert.DoesNotContain("occurs twice", weighted.Error);
    }

    [Theory]
    [InlineData("a survey in which no row repeats")]
    [InlineData("a survey in which rows repeat")]
    [InlineData("an experiment with a yield")]
    [InlineData("an experiment with a rating")]
    public void Other_whole_numbers_are_no_counts(string table)
    {
        var random = new Random(1);
        object[] Answers(int choices) => [.. Enumerable.Range(0, 6).Select(_ => (object)random.Next(choices))];
        object[] Factors(int i) => [.. Enumerable.Range(0, 6).Select(bit => (object)((i >> bit) & 1))];
        int Visits() => 1 + (int)Math.Pow(40 * random.NextDouble(), 2);
        string path = Write("a,b,c,d,e,f,many", 64, i => table switch
            {
                "a survey in which no row repeats" => [.. Answers(7), Visits()],
                "a survey in which rows repeat" => [.. Answers(2), Visits()],
                "an experiment with a yield" => [.. Factors(i), random.Next(40, 90)],
                _ => [.. Factors(i), random.Next(11)],
            });
        Assert.DoesNotContain("--weight", Kscc("inspect", path).Error);
    }

    [Theory]
    [InlineData("trade code (1990)", 400, 1, true)]
    [InlineData("trade", 400, 1, false)]
    [InlineData("trade", 40, 1, true)]
    [InlineData("trade", 40, 10, false)]
    [InlineData("trade", 40, 12, false)]
    public void A_classification_is_not_graded_in_silence(string name, int values, int factor, bool warns)
    {
        var random = new Random(1);
        int[] codes = [.. Enumerable.Range(0, values).Select(_ => factor * random.Next(100, 999))];
        string path = Write($"{name},kind", 500, i => [codes[random.Next(values)], $"k{i % 3}"]);
        Assert.Equal(warns, Kscc("inspect", path).Error.Contains("codes rather than amounts"));
    }

    [Theory]
    [InlineData("Lived", 1, "{0}", "numeric")]
    [InlineData("Lived", 1, "{0} years", "numeric")]
    [InlineData("Age", 18, null, "numeric")]
    [InlineData("Ward", 18, null, "categorical")]
    [InlineData("Area", 1, null, "categorical")]
    [InlineData("Lived", 1, "Ward {0}", "categorical")]
    public void Single_years_are_amounts_even_if_they_are_declared_nominal(
        string name,
        int firstCode,
        string label,
        string role
    )
    {
        var labels = Enumerable
            .Range(0, label is null ? 0 : 25)
            .Select(i => $"{firstCode + i}={string.Format(null, label, 18 + i)}");
        double[] codes = [.. Enumerable.Range(0, 200).Select(i => (double)firstCode + (i * 7 % 25))];
        var variable = new NumericSav.Variable(NumericSav.Nominal, string.Join(',', labels), codes) { Label = name };
        Assert.Equal($"{name}: {role}", Roles(Write(new NumericSav(variable).Bytes()))[0]);
    }

    [Theory]
    [InlineData("who,0,1,2,3,4", false)]
    [InlineData("who,1,2,3,4,5", false)]
    [InlineData("1990,1995,2000,2005,2010,2015", false)]
    [InlineData("who,0,1,10,11,2", false)]
    [InlineData("ann,2,2,1,3,1", true)]
    [InlineData("ann,7,31,2,90,15", true)]
    public void A_header_that_numbers_the_columns_is_not_taken_for_data(string top, bool warns)
    {
        var random = new Random(1);
        string path = Write(top, 100, i => [i, .. Enumerable.Range(0, 5).Select(_ => (object)random.Next(1, 4))]);
        Assert.Equal(warns, Kscc("inspect", path).Error.Contains("--no-header"));
    }

    [Fact]
    public void A_first_ranking_is_still_taken_for_data()
    {
        string path = Write("ann,1,2,3,4", 100, i =>
            [$"p{i}", .. Enumerable.Range(i, 4).Select(j => (object)(1 + (j % 4)))]
        );
        Assert.Contains("--no-header", Kscc("inspect", path).Error);
    }
}
