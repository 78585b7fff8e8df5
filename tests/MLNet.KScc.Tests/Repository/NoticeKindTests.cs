namespace MLNet.KScc.Tests;

public class NoticeKindTests
{
    [Fact]
    public void The_manual_explains_every_kind_of_notice()
    {
        string page = File.ReadAllText(Path.Combine(Datasets.Root, "docs", "reference", "notices.md"));
        string[] kinds = [.. typeof(NoticeKind).GetFields().Select(field => (string)field.GetValue(null))];
        Assert.NotEmpty(kinds);
        Assert.All(kinds, kind => Assert.Contains($"`{kind}`", page));
    }
}
