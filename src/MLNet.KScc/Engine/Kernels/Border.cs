namespace MLNet.KScc.Engine;

/// <summary>
/// The rows of a run that are near a border between clusters. No other row can move until the centres' drift has used up
/// the lead that it had when these were set apart.
/// </summary>
internal sealed class Border(RowSet rows, SumKernel exact, Screen screen)
{
    private const int TileRows = RowBlock.TileRows;

    /// <summary>The rows are set apart once a pass moves under this share, with so many passes' drift to spare.</summary>
    private const double Calm = 0.005;
    private const int PassesToSpare = 3;

    /// <summary>With fewer rows than this, bounding the drift takes longer than reading them all.</summary>
    private const int LeastRows = 4096;

    private readonly LeadDrift _drift = new(exact, rows.Layout);
    private NearRows?[]? _near;

    /// <summary>The lead that every other row had when the near ones were set apart, or 0 if none are.</summary>
    private long _reserve;
    private int _passesSinceMark;
    private bool _wasCalm;

    public bool IsSetApart => _reserve > 0;

    /// <summary>Null where it cannot run or would not pay.</summary>
    public static Border? For(RowSet rows, SumKernel exact, Screen? screen) =>
        screen is not null && rows.Count >= LeastRows ? new(rows, exact, screen) : null;

    /// <summary>The only rows of a block that can move, or null if all must be read.</summary>
    public NearRows? NearRowsOf(int block) => IsSetApart && _near![block] is { Count: >= 0 } near ? near : null;

    /// <summary>For when labels change other than by a pass.</summary>
    public void Forget() => (_wasCalm, _reserve) = (false, 0);

    /// <summary>Leaves the room for near rows to the next run on the same rows.</summary>
    public void Release()
    {
        if (_near is not null)
            rows.SpareNearRows.Push(_near);
        _near = null;
        Forget();
    }

    /// <summary>Starts a pass, once the kernels are loaded.</summary>
    /// <returns>The screen's lead for the far rows, if the near ones are to be set apart in this pass.</returns>
    public ushort? LeadToSetApart()
    {
        if (!IsSetApart && !_wasCalm)
            return null;
        long drift = _drift.SinceMark();
        _passesSinceMark++;
        if (drift + exact.WideLead < _reserve)
            return null;

        long wanted = 1 + (2 * exact.WideLead) + (PassesToSpare * drift / (IsSetApart ? _passesSinceMark : 1));
        var lead = _wasCalm ? screen.Lead(wanted) : null;
        (_reserve, _passesSinceMark) = (lead is null ? 0 : wanted, 0);
        _near ??= rows.SpareNearRows.TryPop(out var spare) ? spare : new NearRows?[rows.Blocks.Length];
        _drift.Mark();
        return lead;
    }

    /// <summary>Copies the rows of a block that lack the lead, or whose label is about to change.</summary>
    [MethodImpl(Hot.Loop)]
    public void SetApart(int index, ushort[] labels, ushort lead, Span<byte> scratch, Span<byte> screened)
    {
        var block = rows.Blocks[index];
        var near = _near![index] ??= new NearRows(block);
        near.Count = 0;
        for (int row = 0; row < block.Count; row += 64)
        {
            if (row % TileRows == 0)
                screen.Decide(block, row / TileRows, lead, scratch, screened);
            if (near.TryAdd(row, ScreenedLabels.Differences(screened[(row % TileRows)..], labels.AsSpan(row)), labels))
                continue;
            near.Count = -1;
            return;
        }
    }

    public void AfterPass(int moves)
    {
        _wasCalm = moves < Calm * rows.Count;
        if (_wasCalm && !IsSetApart)
            _drift.Mark();
    }
}
