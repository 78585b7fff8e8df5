using System.Drawing;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using Font = SpreadCheetah.Styling.Font;

namespace MLNet.KScc.Tables.Writing;

/// <summary>Writes the styled rows of a workbook's presentation sheets, one sheet after another.</summary>
internal sealed class SheetWriter(Spreadsheet book)
{
    private const double LineHeight = 15;

    /// <summary>The greatest height of a row that Excel allows, in points.</summary>
    private const int MaxRowHeight = 409;

    private readonly Dictionary<(string? Format, Look Look), StyleId> _styles = [];
    private int[] _widths = [];

    /// <summary>Starts a sheet. Its header rows and columns stay in view as the reader scrolls.</summary>
    public async Task Start(string name, int[] widths, int headerRows, int? headerColumns = null)
    {
        _widths = widths;
        var options = new WorksheetOptions { FrozenRows = headerRows, FrozenColumns = headerColumns };
        for (int j = 0; j < widths.Length; j++)
            options.Column(j + 1).Width = widths[j];
        await book.StartWorksheetAsync(name, options);
    }

    public Task Row(Entry[] cells) => Row(_widths, cells);

    /// <summary>Adds a row with one text that runs across all of the sheet's columns.</summary>
    public Task Sentence(string text, Look look = Look.Plain)
    {
        long row = book.NextRowNumber;
        book.MergeCells($"A{row}:{SpreadsheetUtility.GetColumnName(_widths.Length)}{row}");
        return Row([_widths.Sum()], [Text(text, look)]);
    }

    /// <summary>
    /// Makes the cell for a share. The arrow that marks a significant difference is part of the number format, so that
    /// the cell stays a number.
    /// </summary>
    public Entry Share(double share, int mark) =>
        mark switch
        {
            > 0 => Number(share, "\"▲ \"0%", Look.Higher),
            < 0 => Number(share, "\"▼ \"0%", Look.Lower),
            _ => Number(share, "0%"),
        };

    public Entry Number(double value, string format, Look look = Look.Plain) =>
        new(new(double.IsFinite(value) ? value : null, Styled(format, look)), "");

    public Entry Text(string text, Look look = Look.Plain, bool right = false) =>
        new(new(text == "" ? null : WorkbookWriter.Text(text), Styled(right ? "@" : null, look)), text);

    /// <summary>A spreadsheet does not always fit a row to its wrapped text, so the height is estimated here.</summary>
    private static RowOptions Height(IEnumerable<(Entry Cell, int Width)> cells) =>
        new()
        {
            Height = Math.Min(
                MaxRowHeight,
                LineHeight
                    * cells
                        .Select(one => Math.Ceiling(1.1 * ShortNames.Width(one.Cell.Text) / one.Width))
                        .Append(1)
                        .Max()
            ),
        };

    private async Task Row(int[] widths, Entry[] cells)
    {
        if (book.NextRowNumber <= WorkbookWriter.MostRows)
            await book.AddRowAsync(Array.ConvertAll(cells, cell => cell.Cell), Height(cells.Zip(widths)));
    }

    private StyleId Styled(string? format, Look look)
    {
        if (_styles.TryGetValue((format, look), out var known))
            return known;
        return _styles[(format, look)] = book.AddStyle(
            new Style
            {
                Format = format is null or "@" ? null : NumberFormat.Custom(format),
                Font = new Font
                {
                    Bold = look is Look.Bold or Look.Heading,
                    Color = look == Look.Aside ? Color.FromArgb(0x59, 0x63, 0x6e) : null,
                },
                Fill =
                {
                    Color = look switch
                    {
                        Look.Heading => Color.FromArgb(0xe4, 0xe8, 0xec),
                        Look.Higher => Color.FromArgb(0xd6, 0xea, 0xf8),
                        Look.Lower => Color.FromArgb(0xfd, 0xe8, 0xd0),
                        _ => null,
                    },
                },
                Alignment =
                {
                    WrapText = true,
                    Indent = format is null ? 1 : 0,
                    Vertical = VerticalAlignment.Top,
                    Horizontal = format is null ? HorizontalAlignment.Left : HorizontalAlignment.Right,
                },
            }
        );
    }

    /// <summary>A cell, with its text if it is no number.</summary>
    public readonly record struct Entry(StyledCell Cell, string Text);
}
