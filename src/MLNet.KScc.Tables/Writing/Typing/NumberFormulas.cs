namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// <see cref="Numerals"/> as spreadsheet formulas. NUMBERVALUE alone accepts too much: it reads 7,5 as 75, 4 5 as 45,
/// 70% as 0.7, and a date as a count of days.
/// </summary>
internal static class NumberFormulas
{
    /// <summary>Adds the working columns that read a text as a number.</summary>
    /// <param name="text">The cell with the text.</param>
    /// <param name="decimalComma">Whether the column's numbers are written like <c>1.234,5</c>.</param>
    /// <param name="unit">The cell with the column's unit or currency sign, or null if it has none.</param>
    /// <param name="add">Adds a working column with a heading and a formula, and returns its cell.</param>
    /// <returns>The cell with the number. It holds an empty text if there is none.</returns>
    public static string Read(string text, bool decimalComma, string? unit, Func<string, string, string> add)
    {
        text = Replaced(text, ("\u2212", "-"), ("'-", "-"), ("'+", "+"));
        if (unit is not null)
            text = $"SUBSTITUTE(SUBSTITUTE({text},\"-\"&{unit},\"-\"),{unit},\" \")";
        string signed = add("signed", $"LOWER({PastedCells.Trim(text)})");

        // A minus sign may also follow the number, or brackets may stand for it.
        string isBracketed = $"LEFT({signed})&RIGHT({signed})=\"()\"",
            hasSignFirst = $"OR(LEFT({signed})=\"-\",LEFT({signed})=\"+\")",
            hasSignLast = $"RIGHT({signed})=\"-\"",
            unsigned =
                $"IF({isBracketed},TRIM(MID({signed},2,LEN({signed})-2)),"
                + $"IF({hasSignFirst},MID({signed},2,99),LEFT({signed},LEN({signed})-({hasSignLast}))))",
            sign = $"IF(OR({isBracketed},LEFT({signed})=\"-\",{hasSignLast}),-1,1)";

        // In "digits" the decimal mark is a point and every mark between thousands is a comma. Its "shape" has 0 for
        // each digit.
        string marked = Replaced(unsigned, (decimalComma ? "." : ",", " "), (",", "."));
        string digits = add("digits", Replaced(marked, (" ", ","), ("\u202f", ","), ("'", ","), ("\u2019", ",")));
        string shape = add("shape", Replaced(digits, [.. "123456789".Select(digit => ($"{digit}", "0"))]));
        string whole = $"LEFT({shape},FIND(\".\",{shape}&\".\")-1)",
            isGrouped =
                $"AND(EXACT({whole},RIGHT(REPT(\",000\",9),LEN({whole}))),ISERROR(FIND(LEFT({digits}),\"0,\")))",
            strays = Replaced(shape, ("e-", ""), ("e+", ""), ("e", ""), (".", ""), (",", ""), ("0", "")),
            isNumber = $"AND(ISNUMBER(FIND(\"0\",{shape})),{strays}=\"\",OR(ISERROR(FIND(\",\",{shape})),{isGrouped}))";
        return add("number", $"IF({isNumber},IFERROR({sign}*_xlfn.NUMBERVALUE({digits},\".\",\",\"),\"\"),\"\")");
    }

    private static string Replaced(string text, params (string Old, string New)[] changes) =>
        changes.Aggregate(text, (done, change) => $"SUBSTITUTE({done},\"{change.Old}\",\"{change.New}\")");
}
