namespace MLNet.KScc.Engine;

/// <summary>
/// How a row is stored. Small columns are fused into fields that one vector instruction can look up: of at most 16
/// codes for a byte shuffle. A column of up to 256 codes is a byte field of its own, and a larger one an int field.
/// </summary>
internal sealed class RowLayout
{
    public const int FusedCodes = 16;

    /// <summary>The size of table that AVX-512 can look up.</summary>
    public const int WordCodes = 32;

    private readonly Bundle[] _bundles;

    /// <param name="codes">How many codes occur in each column.</param>
    /// <param name="entryOffsets">The entry of each column's code 0, and last the entry that every row has.</param>
    /// <param name="bundles">Columns that become the first fields, with a code only for the combinations that occur.</param>
    /// <param name="fusedCodes">The most codes of a fused field.</param>
    public RowLayout(int[] codes, int[] entryOffsets, IReadOnlyList<Bundle> bundles, int fusedCodes = FusedCodes)
    {
        (Codes, MostFused) = (codes, fusedCodes);
        FieldOf = new int[codes.Length];
        PlaceOf = new int[codes.Length];

        _bundles = [.. bundles];
        List<int> sizes = [.. bundles.Select(bundle => bundle.Combinations.Length)];
        List<List<int>> members = [.. bundles.Select(bundle => Enumerable.Range(bundle.First, bundle.Count).ToList())];
        BundleCodes = new byte[bundles.Count][];
        for (int field = 0; field < bundles.Count; field++)
        {
            int place = 1;
            foreach (int j in members[field])
                (FieldOf[j], PlaceOf[j], place) = (field, place, place * codes[j]);
            BundleCodes[field] = new byte[place];
            for (int code = 0; code < sizes[field]; code++)
                BundleCodes[field][bundles[field].Combinations[code]] = (byte)code;
        }

        // The rest by first fit, largest column first; int fields come after all byte fields.
        Span<int> firstOpen = stackalloc int[fusedCodes + 1];
        firstOpen.Fill(bundles.Count);
        var rest = Enumerable.Range(0, codes.Length).Except(members.SelectMany(columns => columns)).ToArray();
        foreach (int j in rest.OrderBy(j => codes[j] > 256).ThenByDescending(j => codes[j]))
        {
            int field = sizes.Count;
            if (codes[j] <= fusedCodes)
            {
                field = firstOpen[codes[j]];
                while (field < sizes.Count && sizes[field] * codes[j] > fusedCodes)
                    field++;
                firstOpen[codes[j]] = field;
            }

            if (field == sizes.Count)
            {
                sizes.Add(1);
                members.Add([]);
            }

            (FieldOf[j], PlaceOf[j]) = (field, sizes[field]);
            sizes[field] *= codes[j];
            members[field].Add(j);
        }

        ByteFields = sizes.Count(size => size <= 256);
        SlotOffsets = Domain.Starts(sizes);

        List<int> starts = [0],
            entries = [];
        for (int field = 0; field < sizes.Count; field++)
        {
            for (int code = 0; code < sizes[field]; code++)
            {
                foreach (int j in members[field])
                    entries.Add(entryOffsets[j] + Unfuse(code, j));
                if (field == 0)
                    entries.Add(entryOffsets[^1]);
                starts.Add(entries.Count);
            }
        }

        (EntryStarts, SlotEntries) = ([.. starts], [.. entries]);
    }

    public int[] Codes { get; }

    /// <summary>The most codes of a fused field.</summary>
    public int MostFused { get; }

    public IReadOnlyList<Bundle> Bundles => _bundles;

    /// <summary>How many more ints a row has after its fields, one for each of <see cref="Domain.Wide"/>. They have no slots.</summary>
    public int WideFields { get; init; }

    /// <summary>How many ints a row is stored with.</summary>
    public int Ints => IntFields + WideFields;

    public int[] FieldOf { get; }

    /// <summary>What a column's code is multiplied by within its field.</summary>
    public int[] PlaceOf { get; }

    /// <summary>For each field that is a bundle, the code of each combination.</summary>
    public byte[][] BundleCodes { get; }

    public int Fields => SlotOffsets.Length - 1;

    public int ByteFields { get; }

    public int IntFields => Fields - ByteFields;

    /// <summary>
    /// A slot is one code of one field. These are the slots of each field's code 0, and last their number.
    /// </summary>
    public int[] SlotOffsets { get; }

    public int Slots => SlotOffsets[^1];

    /// <summary>Where each slot begins in <see cref="SlotEntries"/>, and last its length.</summary>
    public int[] EntryStarts { get; }

    /// <summary><see cref="EntriesOf"/> each slot in turn.</summary>
    public int[] SlotEntries { get; }

    /// <summary>
    /// The table entries that a slot stands for. Those of field 0 include the entry that every row has.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> EntriesOf(int slot) =>
        SlotEntries.AsSpan(EntryStarts[slot], EntryStarts[slot + 1] - EntryStarts[slot]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CodesOf(int field) => SlotOffsets[field + 1] - SlotOffsets[field];

    public int Unfuse(int fieldCode, int column)
    {
        int field = FieldOf[column];
        int combination = field < _bundles.Length ? _bundles[field].Combinations[fieldCode] : fieldCode;
        return combination / PlaceOf[column] % Codes[column];
    }
}
