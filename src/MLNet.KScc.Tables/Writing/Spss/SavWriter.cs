using System.Text;
using MLNet.KScc.Scoring;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Writes a file's rows with their clusters as an SPSS file. The variables of an SPSS input are copied as they are
/// stored. Any other input is read twice, since the dictionary at the start must know each column's type and width.
/// </summary>
internal static class SavWriter
{
    public static void Write(Stream stream, TableSource file, ScoredRows rows, KSccModel model)
    {
        var (stored, measures) = Describe(file);
        NewVariable[] own = Array.ConvertAll(measures, measure => measure.ToVariable());

        // The clusters' names are the labels of their numbers, so they need no variable.
        var added = Array.ConvertAll(rows.Added, column =>
            column.Kind == AddedKind.Name ? null : VariableOf(column, model, stored.Encoding)
        );
        DictionaryWriter.Write(stream, stored, [.. own, .. added.OfType<NewVariable>()]);

        var cases = new CaseWriter(stream, stored);
        int[][] parts = Array.ConvertAll(own, variable => variable.Parts);
        int[] partsOfReasons = Array.Find(added, variable => variable?.Width > 0)?.Parts ?? [];
        foreach (var (cells, cluster, silhouette, more) in rows.Read())
        {
            if (cells.Records is SavRecords input)
                cases.Copy(input.Case);
            for (int j = 0; j < own.Length; j++)
            {
                if (own[j].Width > 0)
                    cases.Text(cells[j], parts[j]);
                else
                    cases.Number(measures[j].NumberOf(cells[j]));
            }

            cases.Number(cluster == 0 ? SavVariable.Missing : cluster);
            cases.Number(cluster == 0 ? SavVariable.Missing : Math.Round((double)silhouette, 6));
            for (int i = 0; i < more.Count; i++)
            {
                var kind = rows.Added[i + ScoredRows.FixedColumns].Kind;
                if (kind == AddedKind.Reasons)
                    cases.Text(more[i], partsOfReasons);
                else if (kind != AddedKind.Name)
                    cases.Number(NumberOf(more[i]));
            }
        }

        cases.Flush();
    }

    /// <summary>The dictionary of an SPSS input, or else an empty one and what is known of each column.</summary>
    private static (StoredDictionary, ColumnMeasure[]) Describe(TableSource file)
    {
        using var rows = file.ReadRows();
        if (rows.Records is SavRecords input)
            return (input.ReadDictionary(), []);
        var measures = Array.ConvertAll(file.Headings, heading => new ColumnMeasure(heading, file));
        while (rows.Read())
        {
            for (int j = 0; j < measures.Length; j++)
                measures[j].Add(rows[j]);
        }

        return (DictionaryWriter.Empty(rows.Totals.Rows), measures);
    }

    private static NewVariable VariableOf(AddedColumn column, KSccModel model, Encoding encoding)
    {
        var variable = new NewVariable(column.Name, column.Label);
        return column.Kind switch
        {
            AddedKind.Cluster => variable with
            {
                Digits = 8,
                ValueLabels = [.. model.Clusters.Select(cluster => ((double)cluster.Id, cluster.Title))],
            },
            AddedKind.YesOrNo => variable with { ValueLabels = [(0, ScoredRows.No), (1, ScoredRows.Yes)] },
            AddedKind.Reasons => variable with
            {
                Width = Math.Clamp(new ReasonTexts(model.State).MaxLength(encoding), 1, SavDictionary.MaxTextBytes),
            },
            _ => variable with { Digits = 4, Decimals = 3, Level = MeasurementLevel.Scale },
        };
    }

    private static double NumberOf(string cell) =>
        cell switch
        {
            ScoredRows.Yes => 1,
            ScoredRows.No => 0,
            _ => CellText.TryParse(cell, out double number) && double.IsFinite(number) ? number : SavVariable.Missing,
        };
}
