using System.Globalization;
using System.Text;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Finds from all cells of a column which SPSS variable holds them without loss, and then turns the cells into that
/// variable's numbers. The variable is a number if every cell is a plain number, a value label that the file declares,
/// or missing. Otherwise it is a text.
/// </summary>
internal sealed class ColumnMeasure
{
    /// <summary>A double keeps this many digits. A longer whole number is an id, which must stay a text.</summary>
    private const int MaxExactDigits = 15;

    private const int MaxShownDecimals = 6;

    /// <summary>Whole numbers of at most this many digits are taken for codes, and others for measurements.</summary>
    private const int MaxDigitsOfCodes = 1;

    private readonly Heading _heading;

    /// <summary>The value labels that the file declares, each with the text that its cells have.</summary>
    private readonly (double Code, string Label, string Cell)[] _labels;

    /// <summary>The texts that stand for numbers, with those numbers.</summary>
    private readonly TextIndex _words = new();
    private readonly List<double> _codes = [];

    /// <summary>The decimal mark that the user or the format states, and the one to assume if nothing shows it.</summary>
    private readonly (char? Stated, char Assumed) _mark;

    /// <summary>The marks in the column's numbers, and whether one was surely no separator of thousands.</summary>
    private (bool Point, bool Comma, bool IsProven) _marks;
    private bool _hasText;
    private int _width = 1;
    private int _digits = 1;
    private int _decimals;
    private bool _isSigned;

    public ColumnMeasure(Heading heading, TableSource file)
    {
        _heading = heading;
        _labels =
        [
            .. from one in heading.Declared.Codes()
            where one is { Label: not "", Cell: not "" } && CellText.TryParse(one.Code, out _)
            let isBox = heading.Declared.Set is { AreTickBoxes: true }
            select (double.Parse(one.Code, CultureInfo.InvariantCulture), isBox ? one.Cell : one.Label, one.Cell),
        ];
        bool? comma =
            heading.IsAmount || heading.Declared.HasDecimalPoint || file.Source.StoresNumbers
                ? false
                : file.Options.DecimalComma ?? file.Source.DecimalComma;
        _mark = (
            comma is null ? null
            : comma.Value ? ','
            : '.',
            file.Source.SuggestsDecimalComma ? ',' : '.'
        );
        var missing = new ColumnOptions()
            .MissingValues.Append(CellText.Null)
            .Select(text => (SavVariable.Missing, text));
        foreach (var (code, text) in _labels.Select(one => (one.Code, one.Cell)).Concat(missing))
        {
            if (_words.Add(text) == _codes.Count)
                _codes.Add(code);
        }
    }

    /// <summary>Whether a value label is itself a number, as "0" for the code 1 is, so that labels must be tried first.</summary>
    private bool HasLabels => _labels is not [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<char> cell)
    {
        // A character takes at most three bytes.
        if (3 * cell.Length > _width)
            _width = Math.Max(_width, Encoding.UTF8.GetByteCount(cell));
        if (!_hasText && !(HasLabels && _words.Find(cell) >= 0) && !AddNumber(cell.Trim()))
            _hasText = _words.Find(cell.Trim()) < 0;
    }

    /// <summary>The variable for the cells that were added.</summary>
    public NewVariable ToVariable()
    {
        string name = _heading is { FoldedFrom: null, Code: [_, ..] code } ? code : _heading.Name;
        var variable = new NewVariable(name, _heading.Declared.Label is [_, ..] label ? label : _heading.Name);
        char used = _marks.Comma ? ',' : '.';
        bool isClear =
            _marks is (false, false, _)
            || (_marks.Point != _marks.Comma && used == (_mark.Stated ?? (_marks.IsProven ? used : _mark.Assumed)));
        if (_hasText || !isClear)
        {
            return _width <= SavDictionary.MaxTextBytes
                ? variable with
                {
                    Width = _width,
                }
                : throw new InvalidDataException(
                    $"Column {CellText.Name(_heading.Name)} has a text of {_width} bytes, but an SPSS file holds "
                        + $"{SavDictionary.MaxTextBytes}. Write CSV instead."
                );
        }

        bool areCodes = _heading.Declared.ValueLabels.Count > 0 || (_decimals == 0 && _digits <= MaxDigitsOfCodes);
        return variable with
        {
            Digits = Math.Max(HasLabels ? 8 : 1, _digits + (_isSigned ? 1 : 0)),
            Decimals = Math.Min(_decimals, MaxShownDecimals),
            Level = areCodes ? MeasurementLevel.Nominal : MeasurementLevel.Scale,
            ValueLabels = [.. _labels.Select(one => (one.Code, one.Label))],
            IsWeight = _heading.Declared.IsWeight,
        };
    }

    /// <summary>The number of a cell, if the variable holds numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double NumberOf(ReadOnlySpan<char> cell)
    {
        if (!HasLabels && cell is [>= '0' and <= '9'])
            return cell[0] - '0';
        if (_words.Find(HasLabels ? cell : cell.Trim()) is >= 0 and int id)
            return _codes[id];
        return CellText.TryParse(_marks.Comma ? cell.ToString().Replace(',', '.') : cell, out double number)
            ? number
            : SavVariable.Missing;
    }

    /// <summary>Notes the form of a blank or a plain number, or returns false if the cell is neither.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AddNumber(ReadOnlySpan<char> cell)
    {
        if (cell is [] or [>= '0' and <= '9'])
            return true;
        var unsigned = cell[0] == '-' ? cell[1..] : cell;
        int digits = unsigned.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : unsigned.Length;
        if (unsigned.IsEmpty || digits > MaxExactDigits || (digits > 1 && unsigned[0] == '0'))
            return false;
        var rest = unsigned[digits..];
        if (rest is ['.' or ',', _, ..] && !rest[1..].ContainsAnyExceptInRange('0', '9'))
        {
            bool isProven = rest.Length != 4 || digits > 3 || unsigned[0] is '0' or '.' or ',';
            _marks = (_marks.Point || rest[0] == '.', _marks.Comma || rest[0] == ',', _marks.IsProven || isProven);
            _decimals = Math.Max(_decimals, rest.Length - 1);
        }
        else if (!rest.IsEmpty)
        {
            // A very small or large number has a signed exponent. Without the sign, as in 12E4, it is more often a code.
            if (
                digits != 1
                || !rest.ContainsAny('-', '+')
                || !CellText.TryParse(cell, out double value)
                || !double.IsFinite(value)
            )
                return false;
            _decimals = MaxShownDecimals;
        }

        _digits = Math.Max(_digits, digits);
        _isSigned |= cell[0] == '-';
        return true;
    }
}
