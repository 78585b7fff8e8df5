namespace MLNet.KScc.Tables.Formats;

/// <summary>The base class of the readers that make a string of each cell of the current record.</summary>
internal abstract class TextRecords : Records
{
    protected string[] Cells { get; set; } = [];

    public sealed override int Count => Cells.Length;

    public sealed override ReadOnlySpan<char> this[int cell] => Cells[cell];
}
