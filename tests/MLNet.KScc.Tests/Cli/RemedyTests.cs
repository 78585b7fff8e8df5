using System.Text.RegularExpressions;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;
using Mono.Cecil;

namespace MLNet.KScc.Tests;

public class RemedyTests : Scratch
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
    public void A_suggested_command_drops_the_flags_that_clash_with_its_remedy()
    {
        using var file = TableFile.Open(Customers);
        var options = new SegmentationOptions
        {
            Search = { Method = Method.LatentClass, Criterion = Criterion.Bic },
            Columns =
            {
                Describe = ["d"],
                Roles = { ["a"] = ColumnRole.Numeric, ["b"] = ColumnRole.Multi },
            },
            Joins = ["a,b"],
            Predictors = ["p"],
            Names = ["A", "B"],
        };
        var line = new FitCommandLine(options.Copy(), file);
        string With(Remedy remedy) => line.With("f.csv", remedy);
        const string Kept = "--predictors p --describe d --numeric a";
        Assert.Equal("kscc fit f.csv --describe d --numeric a --multi b --split 1,2", With(FlagName.Split.With("1,2")));
        Assert.Equal($"kscc fit f.csv --criterion bic {Kept} --multi b --relative", With(FlagName.Relative));
        Assert.Equal(
            $"kscc fit f.csv --join a,b {Kept} --multi b --criterion icl",
            With(FlagName.Criterion.With("icl"))
        );
        Assert.EndsWith($"{Kept} --multi b --describe \"Al's\"", With(FlagName.Describe.With("Al's")));
        Assert.Equal("kscc fit f.csv --describe p --describe d --numeric a --multi b --auto", With(FlagName.Auto));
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
            from match in Regex.Matches(text, @"--[a-z]+(-[a-z]+)*(?![a-z-])")
            select match.Value;
        Assert.Equal(["--help"], mentioned.Except(FlagTable.All.Select(flag => flag.Name)));
    }
}
