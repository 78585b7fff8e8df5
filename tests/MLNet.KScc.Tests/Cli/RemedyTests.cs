namespace MLNet.KScc.Tests;

public class RemedyTests
{
    [Fact]
    public void A_remedy_keeps_its_values_and_quotes_them_only_in_its_text()
    {
        var remedy = FlagName.Weight.With("the weight").And(FlagName.SurveyWeights);
        var notice = new KSccNotice(NoticeKind.UnusedWeights, "Use it.", ["the weight"], remedy);
        Assert.Equal([new("--weight", "the weight"), new("--survey-weights")], notice.RemedyFlags!.Arguments);
        Assert.Equal("--weight 'the weight' --survey-weights", notice.Remedy);
        Assert.Equal("Use it (--weight 'the weight' --survey-weights).", notice.ToString());
        Assert.Equal("--k", new KSccNotice(NoticeKind.CloseK, "Choose.", remedy: FlagName.K).Remedy);
        Assert.Equal("--encoding NAME", new IOException().WithRemedy(FlagName.Encoding.With("NAME")).Remedy());
        Assert.Equal("any text", new KSccNotice("kind", "Message.", remedy: "any text").Remedy);
    }
}
