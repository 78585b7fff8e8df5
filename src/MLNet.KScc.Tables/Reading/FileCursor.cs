using Microsoft.ML;

namespace MLNet.KScc.Tables.Reading;

/// <summary>Streams a file's rows as text.</summary>
internal class FileCursor(DataViewSchema schema, RowReader rows) : TableCursor(schema)
{
    private const int MaxCachedTexts = 1000;

    protected RowReader Rows => rows;

    public override bool MoveNext()
    {
        bool moved = rows.Read();
        Row = moved ? Row + 1 : -1;
        return moved;
    }

    protected override Delegate CreateGetter(int column)
    {
        // Callers may keep a value, so it cannot point into the reader's buffer. The cache saves most of the copies.
        var known = new TextIndex();
        return (ValueGetter<ReadOnlyMemory<char>>)(
            (ref ReadOnlyMemory<char> value) =>
            {
                var cell = rows[column];
                int id = known.Texts.Count < MaxCachedTexts ? known.Add(cell) : known.Find(cell);
                value = (id >= 0 ? known.Texts[id] : cell.ToString()).AsMemory();
            }
        );
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            rows.Dispose();
        base.Dispose(disposing);
    }
}
