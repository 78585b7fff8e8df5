namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Finds the columns of a Parquet table: those of all its files ("parts"), matched by name, and then those named by
/// partition folders such as <c>year=2024</c>. A column that cannot be read is left out, with a notice to the user.
/// Every page is read once at the start, so that unreadable columns are known before any row is used.
/// </summary>
internal static class ParquetSchema
{
    public static Column[] Readable(ParquetPart[] parts, List<KSccNotice> notes, CancellationToken cancellation)
    {
        var all = Declared(parts, cancellation);
        var byKey = all.ToDictionary(column => column.Key);
        foreach (var part in parts)
        {
            using var file = RecordSource.OpenFile(part.Path);
            var footer = part.ReadFooter(file);
            foreach (var (key, stored) in footer.Keyed())
            {
                var column = byKey[key];
                if (column.Fault is null && Try(column, stored, file, footer, cancellation) is { } fault)
                    column.Fault = part.Name is null ? fault : $"{fault} (in '{part.Name}')";
            }
        }

        var names = new NameList(all.Select(column => column.Name));
        KSccNotice[] leftOut =
        [
            .. from column in all
            where column.Fault is not null
            group column.Name by column.Fault into alike
            let columns = alike.ToArray()
            let subject = columns is [var only]
                ? $"Column {CellText.Quote(only)} was"
                : $"Columns {names.Of(columns)} were"
            select new KSccNotice(NoticeKind.UnreadColumns, $"{subject} not read: {alike.Key}.", columns),
        ];
        Column[] readable = [.. all.Where(column => column.Fault is null)];
        if (readable.Length == 0 && leftOut.Length > 0)
            throw new InvalidDataException(
                $"No column of the Parquet file can be read. {string.Join(" ", leftOut.Messages())}"
            );
        notes.AddRange(leftOut);
        return readable;
    }

    /// <summary>
    /// The columns that the footers and folders name. The table's size is checked before any page is read.
    /// </summary>
    private static Column[] Declared(ParquetPart[] parts, CancellationToken cancellation)
    {
        List<Column> columns = [];
        HashSet<(string, int)> known = [];
        double rows = 0;
        int flatColumns = 0;
        foreach (var part in parts)
        {
            cancellation.ThrowIfCancellationRequested();
            using var file = RecordSource.OpenFile(part.Path);
            var footer = part.ReadFooter(file);
            var added = footer.Keyed().Where(column => known.Add(column.Key)).ToArray();
            if (columns.Count > 0 && added.Length > 0 && added.Length == footer.Columns.Length)
                throw new InvalidDataException(
                    $"The part '{part.Name}' shares no column with those before it. Name the folder of one table."
                );
            columns.AddRange(added.Select(column => new Column(column.Key)));
            Records.CheckSize(flatColumns += added.Count(column => column.Column.IsFlat), rows += footer.Rows);
        }

        return
        [
            .. columns,
            .. from part in parts
            from partition in part.Partitions
            where known.Add((partition.Name, 0))
            select new Column((partition.Name, 0)),
        ];
    }

    /// <summary>
    /// Reads all pages of a column in one part, and returns why it cannot be read, or null if it can.
    /// </summary>
    private static string? Try(
        Column column,
        ParquetColumn stored,
        FileStream file,
        ParquetFooter footer,
        CancellationToken cancellation
    )
    {
        string See(List<string> items)
        {
            items.ForEach(column.Joiner.See);
            return "";
        }

        try
        {
            if (!stored.IsFlat && !stored.IsList)
                return "records, and lists of anything but strings, are not supported";
            foreach (var _ in stored.Pages(file, footer, formatVersion: int.MaxValue, See))
                cancellation.ThrowIfCancellationRequested();
            column.IsList |= stored.IsList;
            column.CellsSince = Math.Max(column.CellsSince, ParquetText.CellsSince(stored));
            return null;
        }
        catch (OutOfMemoryException error)
        {
            throw new IOException(
                $"There is not enough memory for the pages of column {CellText.Quote(column.Name)}. "
                    + "Write the file with smaller pages and row groups, or without that column.",
                error
            );
        }
        catch (Exception error) when (Records.IsDamage(error))
        {
            return error is InvalidDataException ? error.Message.TrimEnd('.') : "a page is damaged";
        }
    }

    /// <summary>A column of the whole table, and what its pages in all parts have shown.</summary>
    /// <param name="key">
    /// The column's name, and the number of earlier columns in the same file that have that name.
    /// </param>
    public sealed class Column((string Name, int Repeat) key)
    {
        public (string Name, int Repeat) Key => key;

        public string Name => key.Name;

        /// <summary>Why it cannot be read, or null if it can.</summary>
        public string? Fault { get; set; }

        public bool IsList { get; set; }

        public ListJoiner Joiner { get; } = new();

        /// <inheritdoc cref="RecordSource.CellsSince"/>
        public int CellsSince { get; set; } = 1;
    }
}
