using System.Text.Json.Nodes;

namespace MLNet.KScc.Cli;

/// <summary>The result of <c>kscc shorten</c>, as text and as JSON.</summary>
internal static class ShorteningText
{
    public static JsonObject ToJson(KSccShortening result) =>
        new()
        {
            ["rows"] = result.RowCount,
            ["agreement"] = result.Steps[^1].Agreement,
            ["baseline"] = result.Baseline,
            ["steps"] = result.Steps.ToJson(step => new JsonObject
            {
                ["added"] = step.Added,
                ["columns"] = step.Columns.ToJson(name => name),
                ["agreement"] = step.Agreement,
                ["worst"] = step.Worst,
                ["worstCluster"] = step.WorstCluster,
            }),
            ["confusion"] = result.Confusion.ToJson(shares => shares.ToJson(share => share)),
        };

    public static void Print(KSccShortening result, KSccModel full, Terminal terminal)
    {
        int count = result.Steps.Count;
        terminal.Headline(
            $"{count} question{(count == 1 ? " gives" : "s give")} {result.Steps[^1].Agreement:0%} of rows the same cluster as the full model. "
                + $"Always guessing the largest cluster gives {result.Baseline:0%}."
        );
        terminal.Paragraph("Each figure is from rows that neither chose the questions nor fitted their scores.");
        terminal.Line();
        terminal.Line(" #  agreement  worst cluster  question added");
        string? stem = null;
        foreach (var (i, step) in result.Steps.Index())
        {
            string figures = $"{i + 1,2}  {step.Agreement,9:0.0%}  {$"{step.Worst:0%} (#{step.WorstCluster})",13}  ",
                boxes = step.Columns.Count > 1 ? $" ({step.Columns.Count} boxes)" : "";
            if (step.Question.Stem is not null && step.Question.Stem != stem)
                terminal.Paragraph(step.Question.Stem, lead: new string(' ', figures.Length));
            stem = step.Question.Stem;
            terminal.Paragraph(
                ShortNames.OneLine($"{step.Question}") + boxes,
                lead: stem is null ? figures : figures + "  "
            );
        }

        terminal.Line();
        terminal.Paragraph("Who is taken for whom. Each line is a cluster of the full model, and where its rows go:");
        terminal.Line("    " + string.Concat(result.Confusion.Select((_, l) => $"to {l + 1}".PadLeft(6))));
        foreach (var (l, shares) in result.Confusion.Index())
            terminal.Paragraph(
                full.Clusters[l].Title,
                lead: $"{$"#{l + 1}",-4}{string.Concat(shares.Select(share => $"{share,6:0%}"))}  "
            );
    }
}
