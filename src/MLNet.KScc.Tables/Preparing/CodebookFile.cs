using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>Reads the lines of a codebook or column sheet, and checks their words.</summary>
internal sealed class CodebookFile
{
    /// <summary>A word within this many edits of one of ours is taken for a misspelling of it.</summary>
    private const int MaxTypos = 2;

    private static readonly string[] AllRoles = [.. SheetWords.ColumnRoles, .. SheetWords.ValueRoles];

    /// <param name="path">The file, or null for a codebook without lines.</param>
    /// <param name="cancellation">Cancels the reading.</param>
    public CodebookFile(string? path, CancellationToken cancellation)
    {
        Path = path;
        if (path is null)
            return;
        if (!File.Exists(path))
            throw new FileNotFoundException($"There is no codebook '{path}'.", path);
        try
        {
            Lines = Read(
                new(
                    path,
                    new()
                    {
                        SkipRows = 0,
                        HeaderRows = 1,
                        CancellationToken = cancellation,
                    }
                )
            );
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"Cannot read the codebook '{path}'. {error.Message}", error);
        }

        Array.ForEach(Lines, Check);
        RequireOne("labels", line => line.Label);
        RequireOne("roles", line => line.GivenRole);
        RequireOne("kinds", line => line.GivenKind);
        RequireOne("places", line => line.HasGivenPlace ? line.Place : "");
    }

    public string? Path { get; }

    public CodebookLine[] Lines { get; } = [];

    /// <summary>The fields that have one of our names but other contents, and so were skipped.</summary>
    public List<string> ForeignFields { get; } = [];

    /// <summary>The error for a line. The <paramref name="fault"/> continues "Line 3 of the codebook".</summary>
    public InvalidDataException Error(CodebookLine line, string fault) =>
        new($"Line {line.Number} of the codebook '{Path}' {fault}");

    private static bool IsNumber(string cell) => CellText.TryParse(cell, out double number) && double.IsFinite(number);

    private static bool Resembles(string[] words, string cell) =>
        words.Any(word => Fastenshtein.Levenshtein.Distance(word, cell) <= Math.Min(MaxTypos, word.Length / 3));

    private CodebookLine[] Read(TableSource book)
    {
        string[] header = Array.ConvertAll(book.Headings, heading => heading.Name.ToLowerInvariant());
        List<(long Number, string[] Cells)> rows = [];
        using var reader = book.ReadRows();
        while (reader.Read())
            rows.Add((reader.Line, [.. header.Select((_, j) => FormulaGuard.Remove(reader[j]).Trim().ToString())]));

        int Find(params string[] names) =>
            names.Select(name => Array.IndexOf(header, name)).FirstOrDefault(field => field >= 0, -1);
        int column = Find("column", "variable", "name"),
            value = Find("value", "code", "category"),
            label = Find("label", "words", "text"),
            question = Find("question", "stem"),
            guess = Find("guess");
        static string Cell(string[] cells, int field) => field < 0 ? "" : cells[field];
        static string Word(string[] cells, int field) => TextFolding.All.Normalise(Cell(cells, field));

        // Other programs' codebooks have fields such as "role" too, with words of their own. Unless the header shows
        // that we wrote the sheet, a field is ours only if most of its different words are.
        bool isOurSheet = guess >= 0 || (Find("role") >= 0 && Find("kind") >= 0 && Find("reason") >= 0);
        int FindOwn(string name, Func<string[], string, bool> isOurs)
        {
            int field = Find(name);
            var filled = rows.Select(row => row.Cells)
                .Where(cells => Cell(cells, field) != "")
                .DistinctBy(cells => Word(cells, field))
                .ToArray();
            if (isOurSheet || filled is [] || 2 * filled.Count(one => isOurs(one, Word(one, field))) > filled.Length)
                return field;
            ForeignFields.Add(name);
            return -1;
        }

        int role = FindOwn("role", (_, word) => Resembles(AllRoles, word)),
            kind = FindOwn("kind", (_, word) => Resembles(SheetWords.Kinds, word)),
            place = FindOwn("place", (cells, word) => Cell(cells, value) != "" && IsNumber(word));
        if (column < 0 || (label < 0 && role < 0 && kind < 0 && place < 0))
            throw new InvalidDataException(
                "Its first line must name the columns 'column' and 'label' or 'role', and for codes 'value'."
            );
        return
        [
            .. from row in rows
            let line = new CodebookLine(row.Cells[column], Cell(row.Cells, value))
            {
                Number = row.Number,
                Label = ShortNames.OneLine(Cell(row.Cells, label)),
                Question = Cell(row.Cells, question),
                Role = Word(row.Cells, role),
                Kind = Word(row.Cells, kind),
                Place = Cell(row.Cells, place),
                Guesses = Cell(row.Cells, guess).Split(',', StringSplitOptions.TrimEntries),
            }
            where line.Cells.Any(cell => cell != "")
            select line,
        ];
    }

    private void Check(CodebookLine line)
    {
        void RequireWord(string field, string word, string[] allowed)
        {
            if (word != "" && !allowed.Contains(word))
                throw Error(
                    line,
                    $"has the {field} {CellText.Quote(word)}. A {(line.Value == "" ? "column" : "value")}'s {field} "
                        + $"must be {string.Join(", ", allowed.Select(one => $"'{one}'"))} or empty."
                );
        }

        if (line.Column == "")
            throw Error(line, "names no column.");
        if (line.Value != "" && line.Kind != "")
            throw Error(line, "gives a value a kind. Put the kind on the column's own line, which has no value.");
        if (line.Place != "" && (line.Value == "" || !IsNumber(line.Place)))
            throw Error(line, $"has the place {CellText.Quote(line.Place)}. A place is a number, on a value's line.");
        RequireWord("role", line.Role, line.Value == "" ? SheetWords.ColumnRoles : SheetWords.ValueRoles);
        RequireWord("kind", line.Kind, SheetWords.Kinds);
    }

    /// <summary>Refuses two lines that are about the same thing and differ in a cell.</summary>
    private void RequireOne(string what, Func<CodebookLine, string> cell)
    {
        foreach (var same in Lines.Where(line => cell(line) != "").GroupBy(line => (line.Column, line.Value)))
        {
            if (same.DistinctBy(cell).ToArray() is [var first, var second, ..])
                throw new InvalidDataException(
                    $"Lines {first.Number} and {second.Number} of the codebook '{Path}' give "
                        + (first.Value == "" ? "" : $"the value {CellText.Quote(first.Value)} of ")
                        + $"{CellText.Name(first.Column)} two {what}."
                );
        }
    }
}
