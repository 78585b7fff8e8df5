namespace MLNet.KScc.Cli;

/// <summary>The groups in the terminal: each with its title and its figures, and its traits one to a line.</summary>
internal static class GroupText
{
    private const int MostTraits = 3;

    public static void Print(KSccModel model, KSccDiagnostics? checks, Terminal terminal)
    {
        double rows = model.Clusters.Sum(cluster => cluster.Size);
        if (model.Clusters.Any(cluster => cluster.Traits.Count > 0))
            terminal.Paragraph("What sets each group apart, with its share there (and overall):");
        foreach (var cluster in model.Clusters)
        {
            string share = cluster.EstimatedShare is { } estimate ? $"estimated share {estimate:0.0%}" : $"{cluster.Size / rows:0%}",
                stable = checks is null ? "" : $", stable {checks.ClusterStabilities[cluster.Id - 1]:0.00}";
            terminal.Line();
            terminal.Paragraph(cluster.Title, bold: true, lead: $"{cluster.Id,-2} ");
            terminal.Paragraph($"{cluster.Size:N0} rows, {share}, silhouette {cluster.Silhouette:0.00}{stable}", lead: "   ");
            foreach (var question in cluster.Traits.Take(MostTraits).GroupBy(trait => trait.Question.Stem))
            {
                if (question.Key is { } stem)
                    terminal.Paragraph(stem, lead: "   ");
                foreach (var trait in question)
                    terminal.Paragraph(
                        $"{ShortNames.Lead($"{trait.Question}")} {ShortNames.OneLine(trait.Answer)}",
                        lead: $"{(question.Key is null ? "  " : "    ")}{trait.Share,4:0%} {$"({trait.OverallShare:0%})",5}  "
                    );
            }
        }
    }
}
