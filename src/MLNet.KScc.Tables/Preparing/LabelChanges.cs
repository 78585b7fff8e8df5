using MLNet.KScc.Featurizing;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>Compares a variable's value labels in a new file with those in training, code by code.</summary>
internal sealed class LabelChanges
{
    private readonly SourceVariable _trained;
    private readonly ValueCode[] _now;

    /// <exception cref="InvalidDataException">A code has the label that another code had.</exception>
    public LabelChanges(SourceVariable trained, ValueCode[] now)
    {
        _trained = trained;
        _now = now;

        // A file that declares tick boxes says itself which code is a tick.
        bool areBoxes = AreTickBox(trained.Codes) && AreTickBox(now);
        var before = trained.Codes.ToDictionary(one => one.Code);
        var oldMeanings = Meanings(trained.Codes);
        var newMeanings = Meanings(now);
        var owners = trained.Codes.Where(one => one.Label != "").ToLookup(one => oldMeanings[one.Code]);
        foreach (var one in now)
        {
            var old = before.GetValueOrDefault(one.Code);
            var alike = owners[newMeanings[one.Code]];
            var owner = alike.Contains(old) ? null : alike.FirstOrDefault();
            if (owner is not null && (areBoxes ? owner.Cell != one.Cell : IsReversal(one, owner, old)))
                throw new InvalidDataException(
                    $"In {CellText.Name(trained.Name)}, code {one.Code} now has the label {CellText.Quote(one.Label)}, "
                        + $"which code {owner.Code} had when the model was fitted. The scale may have been reversed or "
                        + "renumbered. Give the variable its earlier codes and labels, or fit again."
                );
            if (!areBoxes)
                Compare(one, old, owner);
        }
    }

    /// <summary>Each cell of the new file, with the cell that stood for the same answer in training.</summary>
    public List<(string Now, string Trained)> Cells { get; } = [];

    /// <summary>What has changed, in words.</summary>
    public List<string> Changes { get; } = [];

    public static bool AreAlike(string one, string other) =>
        TextFolding.All.Normalise(one) == TextFolding.All.Normalise(other);

    private static bool AreTickBox(ValueCode[] codes) =>
        codes.Any(one => one.Cell == ResultNames.Ticked && one.Label != one.Cell);

    /// <summary>
    /// Each code's label as it is compared. A label such as "1 - Agree" loses its own number, unless the rest is then
    /// the same for several codes, as in "2 years" and "3 years".
    /// </summary>
    private static Dictionary<string, string> Meanings(ValueCode[] codes)
    {
        static string Words(ValueCode one)
        {
            var parts = TextFolding
                .All.Normalise(one.Label)
                .Split([' ', '-', '=', ':', '.', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
            return string.Join(
                ' ',
                parts is [var first, _, ..] && first == one.Code ? parts[1..]
                    : parts is [_, .., var last] && last == one.Code ? parts[..^1]
                    : parts
            );
        }

        var alike = codes.ToLookup(Words);
        return codes.ToDictionary(
            one => one.Code,
            one =>
                alike[Words(one)].Count() == 1 && Words(one).Any(char.IsLetter)
                    ? Words(one)
                    : TextFolding.All.Normalise(one.Label)
        );
    }

    /// <summary>
    /// Whether a label's move to another code leaves the meaning of some code in doubt. It does not if the new code meant
    /// nothing else, and the old one is no longer used.
    /// </summary>
    /// <param name="one">The code that has the label now.</param>
    /// <param name="owner">The code that had it in training.</param>
    /// <param name="old">What <paramref name="one"/> was in training, if anything.</param>
    private bool IsReversal(ValueCode one, ValueCode owner, ValueCode? old)
    {
        if (old is not null && old.Cell != owner.Cell)
            return true;
        if (owner.Cell == "" && one.Cell == "")
            return false;

        // If only a scale's ends have labels, the old end is still a point of the longer scale.
        bool IsBarePointBeside(ValueCode point) =>
            point.Cell == point.Code
            && CellText.TryParse(point.Code, out double place)
            && CellText.TryParse(owner.Code, out double end)
            && Math.Abs(place - end) <= 1;
        return _now.Any(other => other.Code == owner.Code && other.Label != "")
            || _trained.Codes.Any(IsBarePointBeside);
    }

    private void Compare(ValueCode one, ValueCode? old, ValueCode? owner)
    {
        if (one.Cell == "" && (owner ?? old)?.Cell is "" or null)
            return;
        bool isReworded = owner is null && old is not null && one.Label != "" && !AreAlike(old.Label, one.Label);

        // A code that was missing, and now has other words and is not, is an answer that the model has not seen.
        bool isNewAnswer = isReworded && old!.Cell == "";
        if (one.Cell != "")
            Cells.Add((one.Cell, isNewAnswer ? one.Cell : (owner ?? old ?? one).Cell));
        if (owner is not null)
            Changes.Add($"{CellText.Quote(one.Label)} has moved from code {owner.Code} to {one.Code}");
        else if (isNewAnswer)
            Changes.Add($"the missing code {one.Code} is now the unseen answer {CellText.Quote(one.Label)}");
        else if (one.Cell == "")
            Changes.Add($"the answer {CellText.Quote(old!.Cell)} (code {one.Code}) is now missing");
        else if (isReworded && old!.Label != "")
            Changes.Add($"{CellText.Quote(old.Label)} is now {CellText.Quote(one.Label)}");
    }
}
