using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Memory;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// One pass over a file that replaces each cell of some columns by a code, the index of its text among the column's
/// distinct values. It uses all threads if the file can be split into parts. If a column may be left out and proves to
/// have very many distinct values, as ids do, only a sample and statistics of it (a <see cref="ColumnSketch"/>) are
/// kept, to save memory.
/// </summary>
internal sealed class ColumnReading
{
    private ColumnReading(TableSource file, string[] names, Func<string, bool> maySketch, RecordPart[] parts)
    {
        var workers = Workers.Create(file.Options.NumberOfThreads, file.Options.CancellationToken);
        var totals = new RowTotals[parts.Length];
        var shares = new ThreadColumns?[workers.Threads];
        var sketched = new bool[names.Length];
        workers.For(parts.Length, (thread, part) =>
            totals[part] = (shares[thread] ??= new(file, names, maySketch, sketched)).Read(parts[part], part)
        );
        if (parts.Length > 1 && totals[0].Rows == 0)
            throw new InvalidDataException("The header goes on beyond the first part.");

        var linesBefore = new long[parts.Length];
        for (int part = 1; part < parts.Length; part++)
            linesBefore[part] = linesBefore[part - 1] + totals[part - 1].Lines;
        ThreadColumns[] used = [.. shares.OfType<ThreadColumns>()];
        RawColumn Joined(int j)
        {
            if (!sketched[j])
                return parts.Length == 1
                    ? used[0].Columns[j]!
                    : RawColumn.Join(Array.ConvertAll(used, share => share.Columns[j]!), line =>
                        linesBefore[PartPlace.Part(line)] + PartPlace.Within(line)
                    );
            var whole = new ColumnSketch();
            foreach (var share in used)
                whole.Add(share.Sketch(j));
            return whole.Sample(names[j], file.Schema[names[j]].Index);
        }

        Totals = totals.Aggregate((before, next) => before.Then(next));
        Columns = (workers with { Threads = used.Length }).Map(names.Length, Joined);
    }

    public RawColumn[] Columns { get; private set; }

    public RowTotals Totals { get; }

    public static ColumnReading Of(TableSource file, string[] names, Func<string, bool> maySketch)
    {
        // Rows from memory are coded already, so only the columns that might be sketched have to be read.
        var coded = file.Source.IsFromMemory && !file.IsRecoded ? (file.Source.Open() as MemoryRecords)?.Columns : null;
        bool IsReady(string name) => coded?[file.Schema[name].Index].Texts.Count <= ThreadColumns.MinSketchedTexts;
        var reading = Read(file, Array.FindAll(names, name => !IsReady(name)), maySketch);
        var read = reading.Columns.ToDictionary(column => column.Name);
        reading.Columns = Array.ConvertAll(names, name =>
            read.GetValueOrDefault(name) ?? coded![file.Schema[name].Index].Copy(name, text => text)
        );
        return reading;
    }

    private static ColumnReading Read(TableSource file, string[] names, Func<string, bool> maySketch)
    {
        if (file.Parts() is { Length: > 1 } parts)
        {
            try
            {
                return new ColumnReading(file, names, maySketch, parts);
            }
            catch (InvalidDataException)
            {
                // Either the file was split inside a quoted cell, or it is malformed. Reading it again in one piece
                // avoids a bad split, and reports a real error with the right line number.
            }
        }

        return new ColumnReading(file, names, maySketch, [new(_ => file.Source.Open(), null, 0)]);
    }
}
