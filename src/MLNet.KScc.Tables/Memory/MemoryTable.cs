using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Memory;

/// <summary>The columns into which a program's rows are being copied, one row after another.</summary>
internal sealed class MemoryTable(TableOptions options)
{
    public Workers Workers { get; } = Workers.Create(options.NumberOfThreads, options.CancellationToken);

    public List<MemoryColumn> Columns { get; } = [];

    /// <summary>The number of finished rows.</summary>
    public long Rows { get; private set; }

    public MemoryColumn AddColumn(string name)
    {
        Columns.Add(new(name, Columns.Count));
        Records.CheckSize(Columns.Count, Rows);
        return Columns[^1];
    }

    public void EndRows(int count = 1)
    {
        Workers.Cancellation.ThrowIfCancellationRequested();
        Rows += count;
    }

    /// <summary>Ends the copying. A column is blank in the rows that gave it no value.</summary>
    public RecordSource Finish()
    {
        if (Columns is [])
            throw new ArgumentException("The data has no rows, or no columns.");
        Columns.ForEach(column => column.FillTo(Rows));
        var finished = Columns.ConvertAll(column => column.Finish());
        return MemoryRecords.Open([.. finished.Select(one => one.Cells)], [.. finished.Select(one => one.Declaration)]);
    }
}
