using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>Names the values that do most to put a row in its cluster rather than in the runner-up.</summary>
internal sealed class ReasonTexts
{
    private const int MaxReasons = 3;
    private const string Separator = "; ";

    private readonly ModelState _state;
    private readonly Questionnaire _questions;
    private readonly ShortNames _names;

    /// <summary>
    /// The text "column: value" for each entry of the model's tables. Shortening a long name is slow, so each text is
    /// made once, on first use.
    /// </summary>
    private readonly string?[] _texts;

    public ReasonTexts(ModelState state)
    {
        _state = state;
        _questions = new(state);
        _names = new(state.Columns.Select((_, j) => _questions.Name(j)), 60);
        _texts = new string[state.Fitted.Distances.Entries];
    }

    /// <param name="row">The row.</param>
    /// <param name="parts">Room for <see cref="RowScorer.WriteLead"/>.</param>
    [MethodImpl(Hot.Loop)]
    public string Of(RowScorer row, float[] parts)
    {
        row.WriteLead(parts);
        DefaultInterpolatedStringHandler text = new(0, 0, null, stackalloc char[256]);
        for (int count = 0; count < MaxReasons; count++)
        {
            int strongest = 0;
            for (int j = 1; j < row.Entries.Length; j++)
                strongest = parts[j] > parts[strongest] ? j : strongest;
            if (parts[strongest] <= 0)
                break;
            parts[strongest] = 0;
            int entry = row.Entries[strongest];
            text.AppendLiteral(count == 0 ? "" : Separator);
            text.AppendLiteral(_texts[entry] ??= Text(strongest, entry));
        }

        return text.ToStringAndClear();
    }

    /// <summary>The most bytes that any row's reasons can take.</summary>
    public int MaxLength(System.Text.Encoding encoding)
    {
        int Longest(NamedColumn column, int j) =>
            Enumerable
                .Range(_state.Fitted.Domain.Offsets[j], column.Categories.Length + 1)
                .Max(entry => encoding.GetByteCount(Text(j, entry) + Separator));
        return _state.Columns.Select(Longest).OrderDescending().Take(MaxReasons).Sum();
    }

    private string Text(int j, int entry)
    {
        int code = entry - _state.Fitted.Domain.Offsets[j];
        string value = code < _state.Columns[j].Categories.Length ? _questions.Category(j, code) : "(missing)";
        return $"{_names[_questions.Name(j)]}: {value}";
    }
}
