using MLNet.KScc.Tables.Preparing;
using MLNet.KScc.Tables.Writing;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Validations;

namespace MLNet.KScc.Tables;

/// <summary>
/// Writes the column sheet of <see cref="TableInspection.WriteCodebook"/> as an Excel workbook, with drop-down lists
/// for the roles and kinds. <see cref="ColumnOptions.CodebookPath"/> reads it.
/// </summary>
public static class CodebookWorkbook
{
    /// <summary>Writes the workbook.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="inspection">The columns of a file.</param>
    public static void Write(Stream stream, TableInspection inspection)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(inspection);
        var lines = inspection.SheetLines.Value;
        SheetWriter.Create(stream, async sheet =>
        {
            // Every cell has the format "text", so that a typed 007 or 1-2 does not become a number or a date.
            var book = sheet.Book;
            var format = NumberFormat.Standard(StandardNumberFormat.Text);
            var plain = book.AddStyle(new Style { Format = format });
            var bold = book.AddStyle(new Style { Format = format, Font = { Bold = true } });
            ValueTask AddRow(string[] cells, StyleId style) =>
                book.AddRowAsync(
                    Array.ConvertAll(cells, text => new StyledCell(text == "" ? null : SheetText.Of(text), style))
                );
            void AddList(string field, string[] words)
            {
                string letter = SpreadsheetUtility.GetColumnName(Array.IndexOf(CodebookLine.Header, field) + 1);
                string cells = $"{letter}2:{letter}{WorkbookWriter.MostRows}";
                book.AddDataValidation(cells, DataValidation.ListValues(words));
            }

            await sheet.Start("Columns", [36, 22, 22, 22, 10, 12, 7, 20, 60], headerRows: 1, headerColumns: 1);
            AddList("role", [.. SheetWords.ColumnRoles, .. SheetWords.ValueRoles]);
            AddList("kind", SheetWords.Kinds);
            await AddRow(CodebookLine.Header, bold);
            foreach (var line in lines)
                await AddRow(line.Cells, line.Value == "" ? bold : plain);
        });
    }
}
