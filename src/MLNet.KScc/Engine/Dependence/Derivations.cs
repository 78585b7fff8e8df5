namespace MLNet.KScc.Engine.Dependence;

/// <summary>A column that was computed from others. All are given by their indexes.</summary>
internal sealed record Derivation(int Column, int[] Sources);

/// <summary>
/// Finds the copies that a file's owner computed: a band or a flag of a number, a cell of two columns, a sum or a mean,
/// another summary of the same items, and saved latent classes. Strong clusters also make columns nearly determine each
/// other, so the rules allow hardly any exception.
/// </summary>
internal sealed class Derivations
{
    /// <summary>
    /// A column's sources are sought among this many columns on each side of it, which keeps the cost linear. The last
    /// column is next to the first, since indices are often appended to a file.
    /// </summary>
    private const int Reach = 200;

    /// <summary>A column with more categories is a classification, in whose small parts anything may look like bands.</summary>
    private const int MaxCells = 50;

    /// <summary>
    /// A band of a few codes needs this many rows outside its commonest category. In a small table with strong
    /// clusters, real answers can follow from each other without an exception.
    /// </summary>
    private const int MinEvidenceOfCodes = 2 * Copies.MinEvidence;

    private readonly CodedColumn[] _columns;
    private readonly int[]?[] _sources;

    /// <summary>For each ordered column, the rows that have a number, from the least number to the greatest.</summary>
    private readonly int[]?[] _orders;

    /// <summary>For each sum, the answers to its items.</summary>
    private readonly AnswerSets?[] _answerSets;

    /// <param name="columns">The columns of a sample of rows, in the table's order.</param>
    /// <param name="mayBeDerived">Which of them to examine. Any may be a source.</param>
    /// <param name="workers">The threads.</param>
    public Derivations(CodedColumn[] columns, bool[] mayBeDerived, Workers workers)
    {
        _columns = columns;
        _sources = new int[columns.Length][];
        _orders = new int[columns.Length][];
        _answerSets = new AnswerSets[columns.Length];
        var sums = new SumSearch(columns);

        // Cells come first, since the parts of a cell with numbers for codes look like bands of it. Of two columns that
        // give each other, the later one is taken as derived.
        int[] Unexplained() =>
            [
                .. Enumerable
                    .Range(0, columns.Length)
                    .Where(j => mayBeDerived[j] && _sources[j] is null && columns[j].Minority >= Copies.MinEvidence)
                    .Reverse(),
            ];
        foreach (var rule in (Func<int, int[], int[]?>[])[AsCell, AsBand, sums.PartsOf])
            Apply(rule, Unexplained(), workers);

        // One summary can lead to the items of the next, so this rule cannot run in parallel.
        foreach (int j in Unexplained())
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            _sources[j] = AsSummary(j, PossibleSources(j));
        }

        for (int j = 0; j < columns.Length; j++)
        {
            if (!mayBeDerived[j] || EarlierClasses.ProbabilitiesOf(columns, j) is not { } probabilities)
                continue;
            _sources[j] = probabilities;
            foreach (int other in Array.FindAll(probabilities, other => mayBeDerived[other]))
                _sources[other] = [j];
        }

        for (int j = 0; j < columns.Length; j++)
        {
            if (_sources[j] is { } sources)
                Found.Add(new(j, sources));
        }
    }

    public List<Derivation> Found { get; } = [];

    /// <summary>
    /// Applies a rule to some columns, with the result of taking them in turn. All are first examined in parallel. A
    /// column is examined again only if one that came before it turned out to follow from it.
    /// </summary>
    private void Apply(Func<int, int[], int[]?> rule, int[] columns, Workers workers)
    {
        int[]?[] found = workers.Map(columns.Length, i => rule(columns[i], PossibleSources(columns[i])));
        List<int> derived = [];
        for (int i = 0; i < columns.Length; i++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            int column = columns[i];
            bool isOutdated = derived.Exists(other => FollowsFrom(other, column));
            _sources[column] = isOutdated ? rule(column, PossibleSources(column)) : found[i];
            if (_sources[column] is not null)
                derived.Add(column);
        }
    }

    /// <summary>The columns within reach, the nearest first, without those that follow from the column itself.</summary>
    private int[] PossibleSources(int column)
    {
        int count = _columns.Length;
        List<int> near = [];
        for (int step = 1; step < Math.Min(count, (2 * Reach) + 1); step++)
        {
            int other = (column + (step % 2 == 1 ? count - ((step + 1) / 2) : step / 2)) % count;
            if (!FollowsFrom(other, column))
                near.Add(other);
        }

        return [.. near];
    }

    private bool FollowsFrom(int column, int source)
    {
        foreach (int own in _sources[column] ?? [])
        {
            if (own == source || FollowsFrom(own, source))
                return true;
        }

        return false;
    }

    /// <summary>
    /// The two columns whose combination a column is, as a quota cell combines sex and age. One may be a number that
    /// the cell has in bands.
    /// </summary>
    private int[]? AsCell(int column, int[] near)
    {
        var cell = _columns[column];
        if (cell.Counts.Length is < 4 or > MaxCells || !Copies.HasRepeats(cell))
            return null;
        int[] parts = Array.FindAll(near, j =>
            _columns[j].Counts.Length < cell.Counts.Length
            && _columns[j].Minority >= Copies.MinEvidence
            && Copies.GivesExactly(cell.Codes, cell.Counts.Length, _columns[j].Codes)
        );
        foreach (int first in parts)
        {
            var part = _columns[first];
            if (cell.Counts.Length <= part.Counts.Length + 1)
                continue;
            foreach (int second in parts)
            {
                if (Copies.GiveExactly(part, _columns[second], cell))
                    return [first, second];
            }

            foreach (int second in near)
            {
                if (_columns[second].IsAmount && Bands.Hold(_columns[second].Numbers!, Order(second), cell, part))
                    return [first, second];
            }
        }

        return null;
    }

    /// <summary>The ordered column of which a column is a band or a flag, or which it repeats in other units.</summary>
    private int[]? AsBand(int column, int[] near)
    {
        var band = _columns[column];
        foreach (int j in near)
        {
            // An equal copy of a few categories is left to the test for copies.
            if (
                _columns[j] is { Numbers: { } numbers } source
                && source.Counts.Length >= band.Counts.Length + (source.IsAmount && band.IsAmount ? 0 : 1)
                && (source.IsAmount || band.Minority >= MinEvidenceOfCodes)
                && Bands.Hold(numbers, Order(j), band)
                && Bands.AddsNothingToBlanks(numbers, band)
            )
                return [j];
        }

        return null;
    }

    /// <summary>The items of a sum that was found, if a column is another summary of them.</summary>
    private int[]? AsSummary(int column, int[] near)
    {
        foreach (int total in _columns[column].Numbers is null ? [] : near)
        {
            if (
                _sources[total] is { Length: > 2 } items
                && !Array.Exists(items, item => item == column || FollowsFrom(item, column))
                && (_answerSets[total] ??= new(Array.ConvertAll(items, j => _columns[j]))).Give(_columns[column])
            )
                return items;
        }

        return null;
    }

    private int[] Order(int column) => _orders[column] ??= Bands.Order(_columns[column].Numbers!);
}
