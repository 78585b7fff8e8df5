namespace MLNet.KScc.Tests;

/// <summary>Qualtrics's page timers in files that are not recognised as its exports.</summary>
public class TimerTests : Scratch
{
    [Theory]
    [InlineData("p1_First.Click,p1_Last.Click,p1_Page.Submit,p1_Click.Count", 3)]
    [InlineData("intro_first_click_2,intro_last_click_2,intro_page_submit_2,intro_click_count_2", 3)]
    [InlineData("Timing - First Click,Timing - Last Click,Timing - Page Submit,Timing - Click Count", 0)]
    [InlineData("tFirstClick,tLastClick,tPageSubmit,tClickCount", 1)]
    public void A_timer_is_left_out_under_any_spelling_of_its_names(string header, int decimals)
    {
        string path = Table(header, decimals, leastClicks: 2);
        Assert.Equal(header.Split(',').Select(name => $"{name}: bookkeeping"), Roles(path)[1..]);
        Assert.Contains("4 column(s) that Qualtrics adds", Kscc("inspect", path).Error);
    }

    [Fact]
    public void A_timer_without_its_names_is_known_by_its_single_clicks()
    {
        Assert.All(Roles(Table("a,b,c,d", 3, leastClicks: 1))[1..], role => Assert.EndsWith("bookkeeping", role));
        Assert.DoesNotContain("c: bookkeeping", Roles(Table("a,b,c,d", 3, leastClicks: 2)));
    }

    [Fact]
    public void A_page_submit_may_be_all_that_was_kept() =>
        Assert.Equal(
            ["a: numeric", "b: numeric", "q2_page_submit: bookkeeping", "ad_click_count: categorical"],
            Roles(Table("a,b,q2_page_submit,ad_click_count", 3, leastClicks: 2))[1..]
        );

    [Fact]
    public void A_shops_clicks_and_a_summary_of_measurements_stay()
    {
        string[] shop = Roles(Table("first_click,last_click,paid,click_count", 2, leastClicks: 1));
        var random = new Random(1);
        string[] summary = Roles(Write("least,mean,most,n", 200, i =>
            {
                double[] values = [.. Enumerable.Range(0, 1 + (i % 5)).Select(_ => random.Next(9000) / 1000.0)];
                return [values.Min(), Math.Round(values.Average(), 3), values.Max(), values.Length];
            }));
        Assert.All([.. shop, .. summary], role => Assert.Matches("numeric|categorical", role));
    }

    private string Table(string header, int decimals, int leastClicks)
    {
        var random = new Random(1);
        double Later(double time) => Math.Round(time + 1 + (20 * random.NextDouble()), decimals);
        return Write($"liked,{header}", 200, i =>
        {
            int clicks = leastClicks + random.Next(6);
            double first = Later(0);
            double last = clicks == 1 ? first : Later(first);
            return [i % 5, first, last, Later(last), clicks];
        });
    }
}
