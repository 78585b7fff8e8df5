namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// How a row is stored: as a few numbers, called fields. Small columns are fused, which means that one field holds the
/// combination of their codes, and one look-up serves them all. A larger column is a field of its own. A field of up to
/// 256 codes is stored in a byte, and a larger one in an int.
/// </summary>
/// <remarks>
/// A code is a value as it is stored, numbered from 0. A slot is one code of one field, and the slots of all fields are
/// numbered in one sequence. An entry is one category of one column, and the entries of all columns are likewise
/// numbered in one sequence. A slot of a fused field stands for several entries, one for each of its columns.
/// </remarks>
internal sealed class RowLayout
{
    /// <summary>The most codes of a fused field that a byte shuffle (SSSE3, AVX2, ARM64) can look up.</summary>
    public const int FusedCodes = 16;

    /// <summary>The most codes of a fused field that a permutation of 16-bit words (AVX-512) can look up.</summary>
    public const int WordCodes = 32;

    /// <param name="codes">How many codes occur in each column.</param>
    /// <param name="entryOffsets">The index of each column's first entry, as in <see cref="Domain.Offsets"/>.</param>
    /// <param name="bundles">
    /// Groups of columns that are already chosen to share a field. They become the first fields.
    /// </param>
    /// <param name="fusedCodes">The most codes of a fused field.</param>
    public RowLayout(int[] codes, int[] entryOffsets, IReadOnlyList<Bundle> bundles, int fusedCodes = FusedCodes)
    {
        Codes = codes;
        MostFused = fusedCodes;
        FieldOf = new int[codes.Length];
        PlaceOf = new int[codes.Length];

        Bundles = [.. bundles];
        List<int> sizes = [.. bundles.Select(bundle => bundle.Combinations.Length)];
        List<List<int>> members = [.. bundles.Select(bundle => Enumerable.Range(bundle.First, bundle.Count).ToList())];
        BundleCodes = new byte[bundles.Count][];
        for (int field = 0; field < bundles.Count; field++)
        {
            int place = 1;
            foreach (int j in members[field])
            {
                FieldOf[j] = field;
                PlaceOf[j] = place;
                place *= codes[j];
            }

            BundleCodes[field] = new byte[place];
            for (int code = 0; code < sizes[field]; code++)
                BundleCodes[field][bundles[field].Combinations[code]] = (byte)code;
        }

        // The other columns are packed largest first, each into the first field that has room. Columns that need an int
        // come last.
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

            FieldOf[j] = field;
            PlaceOf[j] = sizes[field];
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

        EntryStarts = [.. starts];
        SlotEntries = [.. entries];
    }

    /// <summary>How many codes occur in each column.</summary>
    public int[] Codes { get; }

    /// <summary>The most codes of a fused field.</summary>
    public int MostFused { get; }

    public Bundle[] Bundles { get; }

    /// <summary>The field of each column.</summary>
    public int[] FieldOf { get; }

    /// <summary>
    /// Each column's place value: a fused field's code is the sum of its columns' codes, each multiplied by this.
    /// </summary>
    public int[] PlaceOf { get; }

    /// <summary>
    /// For each field that is a <see cref="Bundle"/> (columns of which only some combinations of codes occur), a table
    /// from each combination to the field's code.
    /// </summary>
    public byte[][] BundleCodes { get; }

    public int Fields => SlotOffsets.Length - 1;

    public int ByteFields { get; }

    public int IntFields => Fields - ByteFields;

    /// <summary>The slot of each field's code 0, followed by the number of slots.</summary>
    public int[] SlotOffsets { get; }

    public int Slots => SlotOffsets[^1];

    /// <summary>
    /// Where each slot's entries begin in <see cref="SlotEntries"/>, followed by that array's length.
    /// </summary>
    public int[] EntryStarts { get; }

    /// <summary>The <see cref="EntriesOf"/> of all slots, one after another.</summary>
    public int[] SlotEntries { get; }

    /// <summary>
    /// The entries that a slot stands for. Every slot of field 0 also includes <see cref="Domain.EveryRow"/>, an extra
    /// entry that each row must have exactly once, and whose count is therefore the number of rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> EntriesOf(int slot) =>
        SlotEntries.AsSpan(EntryStarts[slot], EntryStarts[slot + 1] - EntryStarts[slot]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CodesOf(int field) => SlotOffsets[field + 1] - SlotOffsets[field];

    /// <summary>A column's own code, taken out of the code of its field.</summary>
    public int Unfuse(int fieldCode, int column)
    {
        int field = FieldOf[column];
        int combination = field < Bundles.Length ? Bundles[field].Combinations[fieldCode] : fieldCode;
        return combination / PlaceOf[column] % Codes[column];
    }
}
