using MLNet.KScc.Data;
using MLNet.KScc.Featurizing;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Monitoring;

/// <summary>
/// Checks one column for nulls that were read as blanks in training and as 0 or false in new rows, or the other way
/// round. ML.NET's integers and booleans have no missing value, so its cache and its loaders write 0 or false instead.
/// </summary>
/// <param name="Slot">The column's position in the key vector.</param>
/// <param name="ZeroKey">The key that a 0 or false gets.</param>
/// <param name="Name">The input column.</param>
/// <param name="ZeroWords">What that key stands for.</param>
/// <param name="Training">The column in the training rows.</param>
internal sealed record ZeroedBlanks(int Slot, int ZeroKey, string Name, string ZeroWords, ZeroedBlanks.Shares Training)
{
    /// <summary>A check for each of a model's columns that holds numbers or booleans.</summary>
    public static IEnumerable<ZeroedBlanks> Of(ModelState model, KeySlot[] slots, KeyTranslation translation)
    {
        var members = model.Fitted.Members;
        double rows = Lanes.Sum(members.Sizes);
        foreach (int j in translation.Cells.Where(j => !slots[j].Format.IsChoice))
        {
            double Share(int key) =>
                translation.EntryOfKey[j][key] is var entry && entry < members.Domain.Entries
                    ? Lanes.Sum(members.Entry(entry)) / rows
                    : 0;
            if (Zero(slots[j], hadBlanks: Share(0) > 0) is var (key, words))
                yield return new(j, key, slots[j].Source, words, new(rows, Share(0), Share(key)));
        }
    }

    /// <summary>A notice if the blanks of training are zeros now, or the other way round.</summary>
    /// <param name="now">The new rows, without those that training would leave out.</param>
    public KSccNotice? Notice(Shares now)
    {
        const string Remedy = "as ML.NET's Cache, DatabaseLoader and TextLoader do. Load it as text or as doubles";
        string zeros =
            $"the share of {ZeroWords} went from {Wording.Percent(Training.Zeros)} to {Wording.Percent(now.Zeros)}";
        string finding;
        if (Training.HasBlanksThatAreZerosIn(now))
            finding =
                $"was blank in {Wording.Percent(Training.Blanks)} of the training rows and is never blank now, "
                + $"while {zeros}. Something has probably turned its nulls into 0 or false, {Remedy}.";
        else if (now.HasBlanksThatAreZerosIn(Training))
            finding =
                $"is blank in {Wording.Percent(now.Blanks)} of these rows and was never blank in training, "
                + $"while {zeros}. Training probably read its nulls as 0 or false, {Remedy}, and fit again.";
        else
            return null;
        return new(NoticeKind.Zeros, $"Column {CellText.Name(Name)} {finding}", [Name]);
    }

    private static (int Key, string Words)? Zero(KeySlot slot, bool hadBlanks)
    {
        // Training cannot have read nulls as 0 if that lies outside its range.
        if (slot.Edges is [var least, .. var cuts, var greatest])
            return hadBlanks || (least <= 0 && greatest >= 0)
                ? (Grades.Of(0, cuts) + 1, "the range that holds 0")
                : null;

        static double? Number(string text)
        {
            if (bool.TryParse(text, out bool truth))
                return truth ? 1 : 0;
            return CellText.TryParse(text, out double number) ? number : null;
        }

        if (Array.FindIndex(slot.KeyNames, text => Number(text) == 0) is >= 0 and int zero)
            return (zero + 1, CellText.Quote(slot.KeyNames[zero]));
        return slot.IsFromFeaturizer && slot.KeyNames.SkipLast(1).All(text => Number(text) is not null)
            ? (slot.KeyNames.Length, "unseen values")
            : null;
    }

    /// <summary>A number of rows, and the shares of them in which the column is blank and has the key of 0.</summary>
    public sealed record Shares(double Rows, double Blanks, double Zeros)
    {
        public bool HasBlanksThatAreZerosIn(Shares other)
        {
            // If both sets of rows came from one population, the chance that all blanks fall in this set would be
            // exp(-evidence). Where this set is the far larger one, that is the number of blanks expected in the other.
            double evidence = Blanks * Rows * Math.Log(1 + (other.Rows / Rows));
            if (other.Blanks > 0 || evidence < CategoryDrift.MinExpectedRows || other.Zeros <= Zeros)
                return false;

            // The other set's share of zeros must be within chance of what it would be if the blanks had become zeros,
            // or at least nearer to that than to what it would be if they had been filled in like the other cells.
            double ifZeroed = Math.Min(1, Zeros + Blanks);
            double ifFilled = Blanks < 1 ? Zeros / (1 - Blanks) : 0;
            double chance = 3 * Math.Sqrt(ifZeroed * (1 - ifZeroed) * ((1 / Rows) + (1 / other.Rows)));
            return ifZeroed - other.Zeros <= Math.Max(chance, (ifZeroed - ifFilled) / 2);
        }
    }
}
