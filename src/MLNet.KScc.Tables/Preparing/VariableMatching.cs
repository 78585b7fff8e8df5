using System.Globalization;
using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Shows a new file in the words of a model's training file. A column that is not found by its wording is found by its
/// variable name, and its codes are read as they were in training. All later steps then need to know only the wording.
/// </summary>
internal sealed class VariableMatching
{
    /// <summary>The first version of the model format that has variable names and codes.</summary>
    private const int FirstVersion = 4;

    /// <summary>Whether a column holds codes or labels is judged on this many rows, if some texts can be both.</summary>
    private const int JudgedRows = 50_000;

    private readonly TableSource _file;
    private readonly List<Heading> _headings;
    private readonly Dictionary<int, Recoding> _recodings = [];

    /// <summary>The places of the columns that stand for one of the model's already.</summary>
    private readonly HashSet<int> _taken = [];
    private readonly List<(SourceVariable Variable, string Change)> _reworded = [];
    private readonly List<SourceVariable> _foundByName = [];
    private readonly List<(SourceVariable Variable, bool HasCodes)> _guessed = [];

    private VariableMatching(TableSource file)
    {
        _file = file;
        _headings = [.. file.Headings];
    }

    /// <summary>The file in the words of a featurizer's training.</summary>
    /// <exception cref="InvalidDataException">A code has the label that another code had in training.</exception>
    public static TableSource Match(TableSource file, CategoricalToKeyTransformer? featurizer)
    {
        if (featurizer is not { FormatVersion: >= FirstVersion } || file.Fold is not null)
            return file;
        var matching = new VariableMatching(file);
        var variables = featurizer.Variables.ToDictionary(variable => variable.Column);

        foreach (var column in featurizer.Columns.Where(column => column.Role != ColumnRole.Numeric && !column.IsList))
            variables[column.Name] = matching.WithBareCodes(column);

        // The wording comes first, since questions may have been numbered anew.
        var byWording = variables.Values.ToLookup(variable => matching.PlaceOf(variable.Column) is not null);
        matching._taken.UnionWith(featurizer.InputNames.Select(matching.PlaceOf).OfType<int>());
        foreach (var variable in byWording[true])
            matching.Recode(
                variable,
                matching.PlaceOf(variable.Column)!.Value,
                byName: variable.Name == variable.Column
            );
        foreach (var variable in byWording[false])
            matching.FindByName(variable);
        KSccNotice[] notices = [.. matching.Notices()];
        return matching._recodings.Count == 0 && notices is []
            ? file
            : file.Recoded([.. matching._headings], matching._recodings, notices);
    }

    /// <summary>
    /// A column's variable, with the numbers that it knows without labels as further codes. If it had no labels at all,
    /// those numbers may have been the new file's labels, as 0 to 10 are for 1 to 11, so the better fit decides.
    /// </summary>
    private SourceVariable WithBareCodes(CategoricalColumn column)
    {
        var known = column.Variable ?? new(column.Name, column.Name, []);
        if (known.Codes is [] && (PlaceOf(column.Name) ?? PlaceOf(known.Name)) is { } place)
        {
            var now = _headings[place].Declared.Codes();
            int Fitting(Func<ValueCode, string> text) => now.Select(text).Intersect(column.Categories).Count();
            if (Fitting(one => one.Cell) >= Fitting(one => one.Code))
                return known;
        }

        var bare = column.Categories.Where(text => CellText.TryParse(text, out _)).Except(known.Cells);
        return known with
        {
            Codes = [.. known.Codes.UnionBy(bare.Select(code => new ValueCode(code, "", code)), one => one.Code)],
        };
    }

    private int? PlaceOf(string name) => _file.Finder.NamedOrNull(name) is null ? null : _file.Finder.IndexOf(name);

    private void FindByName(SourceVariable variable)
    {
        if (PlaceOf(variable.Name) is not { } place)
            return;
        if (variable.Parts is not [])
        {
            // An SPSS file has a column for the whole set. For any other file, one is put together.
            var set = _headings[place].Declared.Set;
            place = _headings.FindIndex(one => set is not null && one.Declared.IsList && one.Declared.Set == set);
            if (place < 0 && variable.Parts.Any(part => PlaceOf(part) is null))
                return;
            if (place < 0)
            {
                place = _headings.Count;
                _headings.Add(
                    new(variable.Name)
                    {
                        Name = variable.Name,
                        Declared = new() { IsList = true },
                    }
                );
            }
        }

        if (!_taken.Add(place))
            return;
        var heading = _headings[place];
        if (LabelChanges.AreAlike(heading.Name, variable.Name))
            _foundByName.Add(variable);
        else
            _reworded.Add(
                (variable, $"the question {CellText.Name(variable.Column)} is now {CellText.Name(heading.Name)}")
            );
        Recode(variable, place, byName: true);

        // The user may still name the column by its new wording.
        _headings[place] = _headings[place] with
        {
            Name = variable.Column,
            Declared = _headings[place].Declared with { NameByLabel = heading.Name },
        };
    }

    /// <summary>Makes a column's cells read as the same codes did in training.</summary>
    /// <param name="variable">The variable in training.</param>
    /// <param name="place">The column's place in the new file.</param>
    /// <param name="byName">Whether the column has the variable's name, as a column of codes would.</param>
    private void Recode(SourceVariable variable, int place, bool byName)
    {
        var heading = _headings[place];
        bool isMade = place >= _file.Headings.Length;
        var now = isMade ? null : SourceVariables.Of(heading, _file.Headings);
        var parts = isMade ? variable.Parts : now!.Parts;
        var recoding = new Recoding { Parts = Array.ConvertAll(parts, _file.Finder.IndexOf) };
        if (now is { Codes: [_, ..] codes } && codes.Any(one => one.Label != ""))
        {
            var labels = new LabelChanges(variable, codes);
            labels.Cells.ForEach(cell => recoding.Add(cell.Now, cell.Trained));
            if (labels.Changes.Count > 0)
                _reworded.Add((variable, Some(labels.Changes, ", ")));
            variable = variable with
            {
                Codes = [.. variable.Codes.ExceptBy(codes.Select(one => one.Code), one => one.Code)],
            };
        }
        else if (variable.IsAmbiguous && !HoldsCodes(variable, isMade ? recoding.Parts[0] : place, byName))
        {
            return;
        }
        else if (variable.CodesAreAmounts)
        {
            var labels = variable.Codes.Where(one => one.Cell != "" && CellText.TryParse(one.Code, out _));
            _headings[place] = heading with
            {
                Declared = heading.Declared with
                {
                    ValueLabels =
                    [
                        .. labels.Select(one => (double.Parse(one.Code, CultureInfo.InvariantCulture), one.Cell)),
                    ],
                },
            };
        }

        foreach (var (code, cell) in variable.Spellings)
            recoding.Add(code, cell);
        if (recoding.HasEffect || isMade)
            _recodings[place] = recoding;
    }

    /// <summary>Whether a column without labels of its own holds a variable's codes rather than its labels.</summary>
    private bool HoldsCodes(SourceVariable variable, int place, bool byName)
    {
        HashSet<string> codes =
            [.. variable.Spellings.Select(one => one.Code), .. variable.Codes.Select(one => one.Code)],
            labels = [.. variable.Cells];
        int votes = 0;
        using var rows = _file.ReadRows();
        for (int row = 0; row < JudgedRows && rows.Read(); row++)
        {
            if (rows[place].Trim().ToString() is [_, ..] cell)
                votes += (codes.Contains(cell) ? 1 : 0) - (labels.Contains(cell) ? 1 : 0);
        }

        if (votes == 0)
            _guessed.Add((variable, byName));
        return votes == 0 ? byName : votes > 0;
    }

    private static string Some(List<string> items, string separator)
    {
        const int Shown = 3;
        return string.Join(separator, items.Take(Shown))
            + (items.Count > Shown ? $" and {items.Count - Shown} more" : "");
    }

    private IEnumerable<KSccNotice> Notices()
    {
        if (_reworded.Count > 0)
        {
            // The items of a grid all change alike.
            var changes = _reworded
                .GroupBy(one => one.Change, one => CellText.Name(one.Variable.Name))
                .Select(names => $"In {Some([.. names], ", ")}, {names.Key}")
                .ToList();
            yield return new(
                NoticeKind.Reworded,
                $"Scored by variable names and codes where the wording has changed. {Some(changes, ". ")}. "
                    + "If a meaning has changed too, fit again.",
                _reworded.Select(one => one.Variable.Column).Distinct()
            );
        }

        if (_foundByName.Count > 0)
            yield return new(
                NoticeKind.VariableNames,
                $"Found {_foundByName.Count} column(s) by their variable names, such as "
                    + $"{CellText.Name(_foundByName[0].Name)}. Any codes in them were read as in the training file.",
                _foundByName.Select(variable => variable.Column)
            );
        foreach (var (variable, hasCodes) in _guessed)
            yield return new(
                NoticeKind.VariableNames,
                $"The values of {CellText.Name(variable.Name)} could be its codes or its labels, which differ. They were "
                    + $"read as {(hasCodes ? "codes" : "labels")}.",
                [variable.Column]
            );
    }
}
