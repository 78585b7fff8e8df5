using MLNet.KScc.Profiles;
using static System.FormattableString;

namespace MLNet.KScc.Reports;

/// <summary>
/// Writes the parts of the HTML report that describe the groups: an overview with one line for each group, and further
/// down a card for each group of every solution. A solution is the clustering for one number of groups.
/// </summary>
internal sealed class GroupSections(Page page, Findings findings)
{
    public const int MaxShownGroups = 60;

    /// <summary>
    /// The overview names up to this many answers from unclustered columns, such as age, that are more common in a
    /// group.
    /// </summary>
    private const int MaxDescribedAnswers = 2;

    /// <summary>
    /// The overview names an answer from an unclustered column only if its share in the group exceeds its share among
    /// all rows by at least this much.
    /// </summary>
    private const double MinExcessShare = 0.05;

    private readonly KSccModel _chosen = findings.Model;
    private readonly KSccDiagnostics? _checks = findings.Checks;

    public void Overview()
    {
        var commoner = (
            from question in findings.Questions
            where !question.IsClustered
            from item in question.Items.Select(item => item.Counted)
            from line in item.Lines(QuestionTables.MostAnswers)
            select (Item: item, Line: line)
        ).ToArray();
        page.Within("ol", "overview", () =>
        {
            foreach (var cluster in _chosen.Clusters.Take(MaxShownGroups))
                page.Within("li", "group", () => Line(cluster, commoner));
        });
        if (_chosen.Clusters.Any(cluster => findings.Bases.AnyIsSmall(cluster, cluster.SummaryTraits)))
            page.Add($"<p class=\"aside\">{Bases.OnSmall}</p>");
        page.Within("div", "once-named", () => Command(_chosen));
    }

    public void Solutions()
    {
        if (findings.Levels.Length > 1)
        {
            page.Add($"<fieldset class=\"switch controls\"><legend>Number of groups</legend>");
            foreach (int k in findings.Levels.Select(level => level.Model.NumberOfClusters))
                page.Add(
                    $"<label><input type=\"radio\" name=\"k\" value=\"{k}\" autocomplete=\"off\" {(k == _chosen.NumberOfClusters ? "checked" : "")}>{k}{(k == _chosen.NumberOfClusters ? " (chosen)" : "")}</label>"
                );
            page.Add($"</fieldset>");
        }

        page.Add(
            $"""
            <p>On a card, each bar is the share of the group's rows with that answer; the black tick is its share
            among all rows.</p>
            """
        );
        foreach (var level in findings.Levels)
        {
            var model = level.Model;
            page.Add(
                $"<div class=\"solution\" data-k=\"{model.NumberOfClusters}\" {(model == _chosen ? "" : "hidden")}>"
            );
            page.Add($"<p class=\"holds\">{HowItHolds(model)}</p>");
            new DimensionSections(page, findings).HeatMap(level);
            page.Within("div", "cards", () =>
            {
                foreach (var cluster in model.Clusters.Take(MaxShownGroups))
                    page.Within("article", "card", () => Card(level, cluster));
            });
            if (model.Clusters.Any(cluster => level.Bases.AnyIsSmall(cluster, cluster.Traits)))
                page.Add($"<p class=\"aside\">{Bases.OnSmall}</p>");
            if (model.NumberOfClusters > MaxShownGroups)
                page.Add(
                    $"<p class=\"aside\">The {model.NumberOfClusters - MaxShownGroups} last groups have no card.</p>"
                );
            Command(model);
            page.Add($"</div>");
        }
    }

    private void Line(KSccCluster cluster, (CrosstabItem Item, CrosstabLine Line)[] described)
    {
        int l = cluster.Id - 1;
        page.Within("div", "size", () =>
        {
            page.Badge(cluster.Id);
            page.Add($"<b>{cluster.Share:0%}</b><span class=\"aside\">{findings.Bases.InWords(cluster)}</span>");
        });
        page.Within("div", "words", () =>
        {
            Title("h2", _chosen, cluster);
            page.Add($"<p class=\"name\">{cluster.Summary}</p>");
            if (findings.Bases.OnSummary(cluster) is { } fewer)
                page.Add($"<p class=\"aside bases\">{fewer}</p>");
            string[] who =
            [
                .. described
                    .Where(one => one.Line.Marks[l] > 0 && one.Line.Shares[l] - one.Line.Shares[^1] >= MinExcessShare)
                    .Where(one => !Bases.IsSmall(one.Item.Bases[l]))
                    .OrderByDescending(one => one.Line.Shares[l] * Math.Log(one.Line.Indexes[l] / 100))
                    .DistinctBy(one => one.Item)
                    .Take(MaxDescribedAnswers)
                    .Select(one => Commoner(cluster, one.Item, one.Line)),
            ];
            if (who.Length > 0)
                page.Add($"<p class=\"name aside who\">More common in this group: {string.Join("; ", who)}.</p>");
        });
    }

    /// <summary>An answer with its shares, and with its base if that is not the whole group.</summary>
    private string Commoner(KSccCluster cluster, CrosstabItem item, CrosstabLine line)
    {
        int l = cluster.Id - 1;
        string question = ShortNames.Lead(item.IsChoice ? item.Column.Question.Stem ?? "Chose" : item.Label);
        string of = item.Bases[l] < findings.Bases.Of(cluster) ? $" of {Bases.Text(item.Bases[l])}" : "";
        return Invariant($"{question} {line.Label}, {line.Shares[l]:0%}{of} ({line.Shares[^1]:0%} overall)");
    }

    /// <summary>
    /// Writes a group's title, which controls.js lets the reader edit. The <c>data-given</c> attribute tells the script
    /// that the title is a name that the user gave, not a generated one.
    /// </summary>
    private void Title(string element, KSccModel model, KSccCluster cluster) =>
        page.Add(
            $"""
            <{element} class="title"><span class="name" data-k="{model.NumberOfClusters}" data-group="{cluster.Id}" {(
                cluster.GivenName is null ? "" : "data-given"
            )}>{cluster.Title}</span></{element}>
            """
        );

    private string HowItHolds(KSccModel model)
    {
        int k = model.NumberOfClusters;
        var own = model.Candidates.First(candidate => candidate.NumberOfClusters == k);
        string holds = own.Replicability switch
        {
            _ when k == 1 => "All rows are one group.",
            { } agreement => Invariant(
                $"Two halves of the rows agree on these {k} groups at {agreement:0.00}, where {ChartData.MinReplicability:0.00} counts as replicable."
            ),
            null when _checks is not null && findings.Levels.Length > 1 => Invariant(
                $"{k} groups won in {_checks.WinShares.GetValueOrDefault(k):0%} of reruns on part of the rows."
            ),
            null => $"The rows in {k} groups.",
        };
        string caution = _checks switch
        {
            { StructureFound: false } => " As no structure was found, other cuts would do just as well.",
            _ when model != _chosen =>
                $" The verdict and the rest of this page are about the chosen {_chosen.NumberOfClusters}.",
            { Trust: Trust.Artefact } => " They are not the table's real groups, for the reason at the top.",
            not null when k > 1 => " Stability is how closely reruns found the same group: from 75% it is dependable.",
            _ => "",
        };
        return holds + caution;
    }

    private void Card(SolutionSummary level, KSccCluster cluster)
    {
        var (model, bases) = (level.Model, level.Bases);
        string colour = level.Colour(cluster.Id - 1);
        page.Within("dl", "facts", () =>
        {
            page.Add($"<div><dt>group</dt><dd>");
            page.Badge(cluster.Id, colour);
            page.Add($"</dd></div><div><dt>share</dt><dd>{cluster.Share:0%}</dd></div>");
            page.Add($"<div><dt>{bases.Unit}</dt><dd>{Bases.Text(bases.Of(cluster))}</dd></div>");
            if (_checks is not null && model == _chosen)
                page.Add($"<div><dt>stability</dt><dd>{_checks.ClusterStabilities[cluster.Id - 1]:0%}</dd></div>");
        });
        Title("h3", model, cluster);
        foreach (var question in cluster.Traits.GroupBy(trait => trait.Question.Stem))
        {
            page.Within("div", question.Key is null ? "traits" : "traits under-stem", () =>
            {
                if (question.Key is not null)
                    page.Add($"<h4 class=\"name\">{question.Key}</h4>");
                foreach (var trait in question)
                    Trait(trait, bases.OnTrait(cluster, trait), colour);
            });
        }
    }

    private void Trait(KSccTrait trait, string? ownBase, string colour) =>
        page.Add(
            $"""
            <div class="trait"><span class="name">{ShortNames.Lead($"{trait.Question}")} <b>{trait.Answer}</b><small class="aside">{(ownBase is null ? "" : $" {ownBase}")}</small></span>
            <span class="bar" role="img" aria-label="{trait.OverallShare:0%} of all rows"><i style="width:{trait.Share:0.0%};background:{colour}"></i><u style="left:{trait.OverallShare:0.0%}"></u></span><b>{trait.Share:0%}</b></div>
            """
        );

    /// <summary>
    /// Shows the command that reproduces a solution. controls.js appends the group names that the reader types.
    /// </summary>
    private void Command(KSccModel model)
    {
        int k = model.NumberOfClusters;
        string? command = findings.Options.CommandFor?.Invoke(k);
        page.Add(
            $"""
            <div class="controls"><p class="aside">{(
                command is null
                    ? "Add these flags to your command, or give the same options, to take"
                    : "This command takes"
            )} these groups, with any names that you typed. Add --report, --out or --model to keep them.</p>
            <pre class="command" data-k="{k}" aria-live="polite">{command ?? $"{FlagName.K} {k}"}</pre></div>
            """
        );
    }
}
