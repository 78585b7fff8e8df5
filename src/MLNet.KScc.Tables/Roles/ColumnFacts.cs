using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Headers;

namespace MLNet.KScc.Tables.Roles;

/// <summary>What a rule may know about a column.</summary>
/// <param name="Heading">What the header says.</param>
/// <param name="Survey">Its values.</param>
/// <param name="DecimalComma">How its numbers are written.</param>
/// <param name="Table">Its table.</param>
internal sealed record ColumnFacts(Heading Heading, ColumnSurvey Survey, bool DecimalComma, TableFacts Table)
{
    /// <summary>As in the library, numbers with at most this many distinct values are taken for codes.</summary>
    public const int MostCodes = 12;

    /// <summary>With fewer values than this, that they all differ says little.</summary>
    public const int FairSize = 20;

    public string Name => Heading.Name;

    public bool InExport => Table.Platform is not null;

    public bool NearlyUnique => Survey.Filled >= FairSize && Survey.Distinct >= 0.8 * Survey.Filled;

    public bool MostlyOnce => Survey.Values.Count(code => Survey.Raw.Rows(code) == 1) >= 0.8 * Survey.Values.Length;

    public ColumnSurvey.Reading Reading => Survey.Read(DecimalComma);

    public bool HoldsNumbers => Survey.AreMost(Reading.Rows);

    /// <summary>Its distinct numbers, in order of first appearance.</summary>
    public double[] Numbers => field ??= [.. Reading.Numbers.Where(number => !double.IsNaN(number)).Distinct()];

    /// <summary>Its first distinct values.</summary>
    public string[] Some => field ??= [.. Survey.Values.Take(1000).Select(code => Survey.Raw.Texts[code].Trim())];
}

/// <summary>What a rule may know about a column's table.</summary>
/// <param name="Platform">The survey platform that wrote it, if it is recognised.</param>
/// <param name="Rows">Its number of rows.</param>
internal sealed record TableFacts(Platform? Platform, long Rows)
{
    /// <summary>The columns that are used together, in the file's order.</summary>
    public List<ColumnFacts> Columns { get; } = [];

    /// <summary>By a tick box's name, its question.</summary>
    public Dictionary<string, string> Questions => field ??= TickBoxRules.Questions(Columns);
}
