using System.Collections.Concurrent;
using MLNet.KScc.Objects;

namespace MLNet.KScc;

/// <summary>Finds the cells of a model's columns in an object or a dictionary. It is thread-safe.</summary>
internal sealed class CellBinding
{
    private readonly string[] _columns;

    /// <summary>What the featurizer learned of each column, or null for one that only a condition reads.</summary>
    private readonly CategoricalColumn?[] _learned;
    private readonly HashSet<string> _tested;
    private readonly string? _foldedBy;
    private readonly Dictionary<string, int> _exact;

    /// <summary>The columns by their <see cref="Loose"/> names, except those that share such a name.</summary>
    private readonly Dictionary<string, int> _loose;

    /// <summary>The variables of the training file by their names, under which a row may hold codes.</summary>
    private readonly Dictionary<string, CodeReader> _variables = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>For each type of object, the members that hold the columns.</summary>
    private readonly ConcurrentDictionary<Type, (Member Member, int Column, CodeReader? Codes)[]> _members = [];

    public CellBinding(CategoricalToKeyTransformer featurizer)
    {
        _columns = featurizer.InputNames;
        _learned = [.. _columns.Select((_, j) => featurizer.Columns.ElementAtOrDefault(j))];
        _tested = [.. featurizer.Rows.Where.Select(condition => condition.Column)];
        _foldedBy = featurizer.Rows.Fold?.By;
        _exact = _columns.Select((name, j) => (name, j)).ToDictionary();
        _loose = _exact
            .GroupBy(column => Loose(column.Key))
            .Where(same => same.Key != "" && same.Count() == 1)
            .ToDictionary(same => same.Key, same => same.First().Value, StringComparer.OrdinalIgnoreCase);
        foreach (var variable in featurizer.Variables.Where(one => _exact.ContainsKey(one.Column)))
        {
            // If the variable's name is also its wording, nothing tells a label from the same number as a code.
            if (variable.IsAmbiguous && Loose(variable.Name) == Loose(variable.Column))
                continue;
            int j = _exact[variable.Column];
            var cells = featurizer.Layout.Encoders.ElementAtOrDefault(j)?.CellsOfCodes(variable) ?? variable.Spellings;
            CodeReader codes = new(j, cells.DistinctBy(one => one.Code).ToDictionary(), variable.Parts is not []);
            foreach (string name in variable.Names)
                _variables.TryAdd(name, codes);
        }
    }

    /// <summary>Writes the text of each column's cell, or null for a column that a dictionary lacks.</summary>
    public void Fill(object row, string?[] cells)
    {
        Array.Clear(cells);
        if (NamedValues.EntriesOf(row) is not { } entries)
        {
            var members = _members.GetOrAdd(row.GetType(), static (type, binding) => binding.Bind(type), this);
            foreach (var (member, j, codes) in members)
            {
                string text = Text(j, member.Get(row));
                cells[j] = codes?.Read(text, cells[j]) ?? text;
            }

            return;
        }

        foreach (var (name, value) in entries)
        {
            if (_variables.Count > 0 && _variables.TryGetValue(name, out var codes))
                cells[codes.Column] = codes.Read(Text(codes.Column, value), cells[codes.Column]);
            else if (_exact.TryGetValue(name, out int j) || (TryLoose(name, out j) && cells[j] is null))
                cells[j] = Text(j, value);
        }

        // One of a person's unfolded rows would match a few columns, and get a cluster that means nothing.
        if (_foldedBy is not null && Array.IndexOf(cells, null) is >= 0 and int absent)
            throw Missing(absent, "The row lacks it.");
    }

    /// <summary>
    /// A name without its spaces and punctuation, which a property's name lacks. Symbols stay, so that C# is not C++,
    /// and so does a gap between digits, so that Q1_1 is not Q11.
    /// </summary>
    private static string Loose(string name)
    {
        var kept = new System.Text.StringBuilder(name.Length);
        for (int i = 0; i < name.Length; i++)
        {
            if (char.IsWhiteSpace(name[i]) || (char.IsPunctuation(name[i]) && name[i] is not ('#' or '%')))
                continue;
            if (char.IsDigit(name[i]) && kept.Length > 0 && char.IsDigit(kept[^1]) && !char.IsDigit(name[i - 1]))
                kept.Append('_');
            kept.Append(char.ToUpperInvariant(name[i]));
        }

        return kept.ToString();
    }

    private bool TryLoose(string name, out int column) =>
        _loose.TryGetValue(name, out column) || _loose.TryGetValue(Loose(name), out column);

    private (Member, int, CodeReader?)[] Bind(Type type)
    {
        List<(Member Member, int Column, CodeReader? Codes)> bound = [];
        foreach (var member in NamedValues.MembersOf(type))
        {
            if (_variables.TryGetValue(member.Name, out var codes))
                bound.Add((member, codes.Column, codes));
            else if (_exact.TryGetValue(member.Name, out int j) || (TryLoose(member.Name, out j) && !IsBound(j)))
                bound.Add((member, j, null));
        }

        bool IsBound(int column) => bound.Exists(one => one.Column == column);
        return Enumerable.Range(0, _columns.Length).FirstOrDefault(j => !IsBound(j), -1) is >= 0 and int absent
            ? throw Missing(absent, $"The type {ValueText.NameOf(type)} has no public property or field of that name.")
            : [.. bound];
    }

    private ArgumentException Missing(int column, string cause) =>
        new(
            $"The model needs the column {CellText.Name(_columns[column])}. {cause}"
                + (
                    _foldedBy is null
                        ? " To leave columns out, give a dictionary."
                        : $" The model expects the folded table, with one row for each {CellText.Name(_foldedBy)}."
                )
        );

    private string Text(int column, object? value)
    {
        if (value is string text)
            return text;
        string cell = (ValueText.IsList(value) ? ListText(column, value!) : ValueText.Of(value))
            ?? throw new ArgumentException(ValueText.Refusal(_columns[column], ValueText.NameOf(value!.GetType())));

        // The featurizer reads text as the training file wrote it, where 12.125 may mean twelve thousand.
        bool needsComma = _learned[column]?.Style?.DecimalComma == true && ValueText.MayBeFraction(value);
        return needsComma && !cell.Contains('E', StringComparison.OrdinalIgnoreCase) ? cell.Replace('.', ',') : cell;
    }

    /// <summary>Marks the items so that none is split again, unless the list is compared as one whole text.</summary>
    private string? ListText(int column, object list)
    {
        if (_learned[column]?.IsList != true || _tested.Contains(_columns[column]))
            return ValueText.OfList(list, ';');
        return ValueText.OfList(list, AnswerLists.ItemMark) is { } items ? AnswerLists.ItemMark + items : null;
    }

    /// <summary>Turns a variable's codes into the cells of a column. A list has a variable for each of its answers.</summary>
    private sealed record CodeReader(int Column, Dictionary<string, string> Cells, bool IsPartOfList)
    {
        public string Read(string code, string? cellSoFar) =>
            (IsPartOfList ? cellSoFar + "|" : "") + Cells.GetValueOrDefault(code, code);
    }
}
