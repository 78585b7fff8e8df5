using System.Text;
using System.Text.RegularExpressions;
using MLNet.KScc.Data;
using MLNet.KScc.Featurizing;

namespace MLNet.KScc.Sql;

/// <summary>
/// Translates a featurizer into SQL. The featurizer turns each row into a vector of keys. A slot is one position in
/// that vector, and a key is the number of a category, with 0 for a blank. The SQL computes each key plus 1, called a
/// place, because SQL arrays are indexed from 1.
/// </summary>
internal sealed class KeySql
{
    private readonly Steps _steps;
    private readonly Dialect _sql;
    private readonly KeyVectorLayout _layout;
    private readonly bool _isStrict;
    private readonly string?[] _hasOther;
    private readonly Dictionary<string, SourceVariable> _variables;

    /// <param name="steps">Collects the named SQL expressions that this class defines.</param>
    /// <param name="layout">The featurizer's columns.</param>
    /// <param name="isStrict">
    /// How to treat text in a numeric column. If true it is an unseen value, so that a check can report it. If false it
    /// is a missing cell.
    /// </param>
    /// <param name="spellings">
    /// When fitting in a database, the exact texts that each column is known to contain. They are matched literally, so
    /// they are recognised however the database normalises text.
    /// </param>
    /// <param name="variables">The columns that the table has under their variable names, and as codes.</param>
    public KeySql(
        Steps steps,
        KeyVectorLayout layout,
        bool isStrict = false,
        IReadOnlyList<string>[]? spellings = null,
        SourceVariable[]? variables = null
    )
    {
        _variables = (variables ?? []).ToDictionary(variable => variable.Column);
        layout.RefuseRankings("the SQL of a model");
        _steps = steps;
        _sql = steps.Dialect;
        _layout = layout;
        _isStrict = isStrict;
        Texts = Array.ConvertAll(layout.Columns, Text);
        _hasOther = new string?[Texts.Length];
        List<string> places = [];
        for (int j = 0; j < Texts.Length; j++)
        {
            if (layout.Lists[j] is { } list)
            {
                (string[] options, _hasOther[j]) = ListSql.Of(
                    steps,
                    Texts[j],
                    layout.Columns[j],
                    list,
                    layout.Rules.Normalising
                );
                places.AddRange(options);
            }
            else
            {
                places.Add(Place(layout.Encoders[j]!, Texts[j], spellings?[j] ?? []));
                if (layout.Columns[j].Role == ColumnRole.Relative)
                    places.Add("");
            }
        }

        Places = [.. places, .. layout.Joints.Select(_ => "")];
        foreach (var boxes in layout.Questions)
        {
            string answered = steps.Let(
                _sql.If(
                    $"{Dialect.Sum(boxes.Select(box => Places[box]))} > {boxes.Count}",
                    $"{CellRules.NotTicked + 1}",
                    "1"
                )
            );
            foreach (int box in boxes)
                Places[box] = steps.Let(_sql.If($"{Places[box]} = 1", answered, Places[box]));
        }

        foreach (var block in layout.Blocks)
            Grade(block);
        foreach (var joint in layout.Joints)
            Places[joint.Slot] = steps.Let(
                $"1 + {Dialect.Sum(joint.Parts.Zip(joint.Places, (part, place) => $"({Places[part]} - 1) * {place}"))}"
            );

        // Mark the places as shared, so that a dialect can compute each only once although many expressions use it. A
        // shared expression must not use another shared one. So leave out the slots that are not themselves clustered,
        // because other slots are computed from them.
        steps.Shared.UnionWith(Places.Except(Places.Where((_, slot) => !layout.Slots[slot].Use.IsClustered())));
    }

    /// <summary>Collects the values of a query.</summary>
    public Steps Steps => _steps;

    /// <summary>For each input column, the SQL name of its cell as text.</summary>
    public string[] Texts { get; }

    /// <summary>For each slot, the SQL name of its key plus 1.</summary>
    public string[] Places { get; }

    /// <summary>The names of the table's columns that a featurizer reads.</summary>
    public static string[] InputNames(CategoricalToKeyTransformer featurizer, bool readsCodes)
    {
        var variables = (readsCodes ? featurizer.Variables : []).ToDictionary(variable => variable.Column);
        return [.. featurizer.InputNames.SelectMany(name => variables.GetValueOrDefault(name)?.Names ?? [name])];
    }

    /// <summary>Starts a query on a table that has the model's wording, or else variable names and codes.</summary>
    public static KeySql For(CategoricalToKeyTransformer featurizer, Dialect sql, bool readsCodes, bool isStrict)
    {
        if (readsCodes && featurizer.Variables is [])
            throw new ArgumentException(
                "The model knows no variable names or codes. It learns them when it is fitted on an SPSS, Stata or "
                    + "Qualtrics file, so an older model must be fitted again."
            );
        var steps = new Steps(sql, InputNames(featurizer, readsCodes));
        return new(steps, featurizer.Layout, isStrict, variables: readsCodes ? featurizer.Variables : null);
    }

    /// <summary>
    /// A SQL condition that is true if the cell of column <paramref name="j"/> has a value that is not among the
    /// featurizer's known values. That includes unlisted free-text answers that the featurizer counts under one "other"
    /// category.
    /// </summary>
    public string IsUnknown(int j) =>
        _hasOther[j]
        ?? (
            _layout.Encoders[j] is { Column.Rules: { IsTickBox: true, Tick: "" } }
                ? "1 = 0"
                : $"{Places[_layout.Starts[j]]} = {_layout.Encoders[j]!.UnknownKey + 1}"
        );

    /// <summary>
    /// SQL that is true for a row which gets a cluster: it passes the featurizer's row filter, and is not unanswered.
    /// Null if every row gets one.
    /// </summary>
    public string? IsWanted(AnswerRule answers)
    {
        var failures = _layout.Conditions.Select(test =>
            _sql.Pick(
                Place(test.Encoder, Text(test.Encoder.Column), []),
                test.HoldsFor.Select(holds => holds ? "0" : "1")
            )
        );
        if (answers.Items is not [])
            failures = failures.Append(_sql.If($"{CountAnswered(answers.Items)} = 0", "1", "0"));
        string[] all = [.. failures];
        return all is [] ? null : $"{_steps.Let(Dialect.Sum(all))} = 0";
    }

    /// <summary>SQL that is true for a row which is fitted and counted. Null if every row is.</summary>
    public string? IsCounted(AnswerRule answers) =>
        answers.Least == 0
            ? IsWanted(answers)
            : $"{IsWanted(answers) ?? "1 = 1"} AND {CountAnswered(answers.Questions.Chunk(1))} >= {answers.Least}";

    public static string Normalise(Dialect sql, TextFolding normalising, string text)
    {
        text = normalising.HasFlag(TextFolding.Spaces) ? sql.Trim(text) : text;
        text = normalising.HasFlag(TextFolding.UnicodeForm) ? sql.Normalise(text) : text;
        return normalising.HasFlag(TextFolding.Case) ? sql.Lower(text) : text;
    }

    /// <summary>
    /// The forms that a text may take after a database has normalised it. There can be several, because databases know
    /// less about Unicode case and composition than .NET does.
    /// </summary>
    public static IEnumerable<string> Forms(string text, TextFolding normalising)
    {
        string normalised = normalising.Normalise(text);
        if (Ascii.IsValid(text) || !IsStorable(text))
            return [normalised];
        string[] forms = [normalised];
        if (normalising.HasFlag(TextFolding.Case))
        {
            string[] cases = [text.Trim(), text.Trim().ToUpperInvariant()];
            forms =
            [
                normalised,
                Regex.Replace(normalised, @"\u03c3\b", "\u03c2"),
                .. cases.Select(one => one.ToLowerInvariant()),
                .. cases.Select(one => string.Concat(one.Select(c => char.IsAscii(c) ? char.ToLowerInvariant(c) : c))),
            ];
        }

        return forms
            .Concat(forms.Select(form => form.Normalize(NormalizationForm.FormD)))
            .Where(form => normalising.Normalise(form) == normalised)
            .Distinct();
    }

    /// <summary>
    /// Whether a text can be looked for in a database. Texts with NUL, the non-character U+FFFE or half a surrogate
    /// pair cannot, because databases do not store them reliably.
    /// </summary>
    public static bool IsStorable(string text) =>
        !text.AsSpan().ContainsAny('\0', '\ufffe') && Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) == text;

    /// <summary>
    /// Defines the SQL for a block of ratings that are clustered relative to the row's mean rating. Each rating's
    /// distance from that mean is put into one of seven ranges (grades), as <see cref="RelativeBlock.Grade"/> does. The
    /// SQL scales and rounds the distance instead of comparing it with each cut point, so that it mentions the mean
    /// only once: ClickHouse expands a named expression wherever it is used. Subtracting 1e-9 puts a rating that is
    /// exactly on a cut point into the lower grade.
    /// </summary>
    private void Grade(RelativeBlock block)
    {
        string OfKey(int slot, Func<int, int> value) =>
            _sql.Pick(
                Places[slot],
                Enumerable
                    .Range(0, _layout.Slots[slot].KeyNames.Length + 1)
                    .Select(key => Dialect.Whole(key > 0 && key <= block.Points ? value(key) : 0))
            );
        string Total(Func<int, int> value) =>
            _steps.Let(_sql.AsReal(Dialect.Sum(block.Slots.Select(slot => OfKey(slot, value)))));
        string answers = Total(_ => 1),
            mean = _steps.Let($"{Total(key => key)} / {_sql.Greatest(answers, _sql.Real(1))}");
        foreach (int slot in block.Slots)
        {
            string tenths = $"({Places[slot]} - 1 - {mean}) * {_sql.Real(10.0 / (block.Points - 1))}",
                grade = _sql.Greatest(
                    _sql.Real(0),
                    _sql.Least(_sql.Real(6), $"floor({tenths} + {_sql.Real(3.5 - 1e-9)})")
                );
            Places[slot + 1] = _steps.Let(
                _sql.If(
                    $"{answers} * {OfKey(slot, _ => 1)} >= {RelativeBlock.LeastAnswers}",
                    $"{_sql.AsWhole(grade)} + 2",
                    "1"
                )
            );
        }
    }

    /// <summary>SQL for how many of the items have an answer in each of their slots.</summary>
    private string CountAnswered(IEnumerable<int[]> items) =>
        Dialect.Sum(
            items.Select(item => _sql.If(string.Join(" AND ", item.Select(j => $"{Places[j]} > 1")), "1", "0"))
        );

    private string Source(CategoricalColumn column) =>
        _sql.Column(_variables.GetValueOrDefault(column.Name)?.Name ?? column.Name);

    private string Text(CategoricalColumn column) =>
        _steps.Let(
            _variables.GetValueOrDefault(column.Name) is { } variable && (column.IsList || variable.Parts is not [])
                ? Dialect.Balanced(variable.Names.Select(name => Label(variable, name)), (first, next) =>
                    _sql.Concat(_sql.Concat(first, _sql.Literal("|")), next)
                )
                : _sql.AsText(Source(column))
        );

    /// <summary>Defines the SQL for the label of the code in one of a list's variables.</summary>
    private string Label(SourceVariable list, string name)
    {
        string code = _steps.Let(_sql.AsText(_sql.Column(name)));
        var codes = Array.FindAll(list.Codes, one => IsStorable(one.Code + one.Cell));
        if (codes is [])
            return code;
        string place = _steps.Let(
            _sql.Lookup(_sql.WithoutZeros(code), [.. codes.Select((one, i) => (one.Code, i + 2L))], "1")
        );
        return _steps.Let(_sql.Pick(place, [code, .. codes.Select(one => _sql.Literal(one.Cell))]));
    }

    /// <summary>
    /// SQL that strips a number's text of its dollar signs and commas if the training data had dollar amounts, and
    /// otherwise of its percent sign.
    /// </summary>
    private string Bare(string text, NumberStyle? style) =>
        style is { DecimalComma: false, Unit: "$" }
            ? _sql.Replace(_sql.Replace(text, "$", ""), ",", "")
            : _sql.Replace(text, "%", "");

    /// <summary>
    /// Defines the SQL for a cell's key plus 1, in the same order as <see cref="ColumnEncoder.Encode"/>. It looks up
    /// the exact text, then the normalised text, then the text without trailing zeros, and finally applies the column's
    /// rule for other values. The SQL is built from the last of these fallbacks to the first.
    /// </summary>
    private string Place(ColumnEncoder encoder, string text, IReadOnlyList<string> spellings)
    {
        if (_variables.TryGetValue(encoder.Column.Name, out var variable))
            encoder = encoder.WithCodes(variable);
        var normalising = _layout.Rules.Normalising;
        string Lookup(string of, IEnumerable<(string Text, uint Key)> known, string otherwise) =>
            _sql.Lookup(
                of,
                [
                    .. known
                        .Where(one => IsStorable(one.Text))
                        .DistinctBy(one => one.Text)
                        .Select(one => (one.Text, one.Key + 1L)),
                ],
                otherwise
            );

        string rest = $"{encoder.UnknownKey + 1}";
        var exact = encoder.Known;
        if (encoder.IsNumeric)
        {
            string number = _steps.Let(_sql.Number(Bare(text, encoder.Column.Style)));
            var cuts = encoder.Column.Cuts.Select(cut =>
                _sql.If($"coalesce({number}, 0) > {_sql.Real(cut)}", "1", "0")
            );
            rest = _sql.If($"{number} IS NULL", _isStrict ? rest : "1", Dialect.Sum(cuts.Prepend("2")));
            exact = exact.Concat([("NaN", 0u), ("nan", 0u)]);
        }
        else
        {
            if (encoder.Column.Rules.Pooling == Pooling.Marked)
                rest = _sql.If(
                    _sql.IsWriteIn(_steps.Let(_sql.Lower(_sql.Trim(text)))),
                    $"{encoder.Column.Categories.Count + 1}",
                    rest
                );
            exact = exact.Concat(spellings.Select(spelling => (spelling, encoder.Encode(spelling))));
        }

        if (encoder.KnownPlain.Any())
        {
            bool hasMoments = encoder.KnownPlain.Any(known => Spellings.IsMoment(known.Text));
            string inUtc = hasMoments ? _steps.Let(_sql.AsTextInUtc(Source(encoder.Column))) : text;
            rest = Lookup(_sql.WithoutZeros(inUtc), encoder.KnownPlain, rest);
        }

        if (normalising != TextFolding.None)
            rest = Lookup(
                Normalise(_sql, normalising, text),
                encoder
                    .Known.SelectMany(known => Forms(known.Text, normalising))
                    .Select(form => (form, encoder.Encode(form))),
                rest
            );
        return _steps.Let(Lookup(text, exact, rest));
    }
}
