using System.Text.RegularExpressions;
using MLNet.KScc.Workflow;
using Mono.Cecil;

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

    [Fact]
    public void Every_flag_that_a_remedy_can_name_is_in_the_table()
    {
        string[] names = [.. typeof(FlagName).GetFields().Select(field => ((FlagName)field.GetValue(null)).Text)];
        Assert.Contains("--encoding", names);
        Assert.Empty(names.Except(FlagTable.All.Select(flag => flag.Name)));
    }

    /// <summary>The reports are not searched, because the variables of their style sheet look like flags.</summary>
    [Fact]
    public void Every_flag_that_a_message_mentions_is_in_the_table()
    {
        string[] names = ["MLNet.KScc", "MLNet.KScc.Tables", "MLNet.KScc.Inference", "MLNet.KScc.Workflow", "kscc"];
        var mentioned =
            from name in names
            from type in ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, name + ".dll")).GetTypes()
            from method in type.Methods.Where(method => method.HasBody)
            from text in method.Body.Instructions.Select(step => step.Operand).OfType<string>()
            from match in Regex.Matches(text, "--[a-z][a-z-]*")
            select match.Value;
        Assert.Equal(["--help"], mentioned.Except(FlagTable.All.Select(flag => flag.Name)));
    }
}
