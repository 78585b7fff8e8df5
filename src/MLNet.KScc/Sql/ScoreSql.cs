
namespace MLNet.KScc.Sql;

/// <summary>
/// Builds the SQL for a row's cluster and silhouette. It adds up the same integer distances as <see cref="RowScorer"/>,
/// so that both give the same clusters.
/// </summary>
/// <param name="steps">Collects the named SQL expressions that this class defines.</param>
/// <param name="places">
/// For each slot (position in the key vector), the SQL for its key (category number) plus 1.
/// </param>
/// <param name="entries">For each slot and key, the line of the model's distance tables that applies.</param>
/// <param name="fitted">The clusters.</param>
internal sealed class ScoreSql(Steps steps, string[] places, int[][] entries, FittedClusters fitted)
{
    private readonly Dialect _sql = steps.Dialect;
    private readonly long _k = fitted.Clusters;

    /// <summary>
    /// The SQL for the nearest cluster, numbered from 1. To find it with one minimum, each cluster is encoded as the
    /// number distance * k * k + rank * k + index, where the rank breaks ties. The smallest of these numbers, modulo k,
    /// is the index of the nearest cluster.
    /// </summary>
    public string Cluster =>
        field ??= steps.Let(
            $"{Dialect.Balanced(fitted.Precedence.Select((l, lane) => $"({Sum(fitted.Distances, lane)} * {_k * _k} + {(lane * _k) + l})"), _sql.Least)} % {_sql.AsWhole($"{_k}")} + 1"
        );

    /// <summary>
    /// The SQL for the row's silhouette, computed as in <see cref="Silhouettes.OfRow(ReadOnlySpan{int}, int,
    /// ReadOnlySpan{double}, out int)"/>.
    /// </summary>
    public string Silhouette()
    {
        string[] means =
        [
            .. Enumerable.Range(0, fitted.Clusters + 1).Select(l => steps.Let(Sum(fitted.MeanDissimilarities, l))),
        ];
        double[] sizes = fitted.Members.Sizes.ToArray();
        string Own(Func<int, string> value) =>
            _sql.Pick(Cluster, sizes.Select((size, l) => size > 1 && _k > 1 ? value(l) : _sql.Real(0)));
        string nearest = Dialect.Balanced(
            sizes.Select((_, l) => _sql.If($"{Cluster} = {l + 1}", _sql.AsWhole($"{int.MaxValue}"), means[l])),
            _sql.Least
        );
        string within = steps.Let(
            _sql.Greatest(_sql.Real(0), Own(l => $"{means[l]} * {_sql.Real(sizes[l])} - {means[^1]}"))
        );
        string between = steps.Let($"{nearest} * {Own(l => _sql.Real(sizes[l] - 1))}");

        // The tiny lower bound avoids dividing by zero: if both dissimilarities are 0, the silhouette is 0.
        return steps.Let($"({between} - {within}) / {_sql.Greatest(_sql.Greatest(within, between), _sql.Real(1e-30))}");
    }

    private string Sum(CellTable table, int lane)
    {
        int[][] values = Array.ConvertAll(entries, ofKey => Array.ConvertAll(ofKey, entry => table[entry, lane]));
        var terms = values
            .Zip(places)
            .Where(slot => slot.First.Any(value => value != 0))
            .Select(slot => _sql.Pick(slot.Second, slot.First.Select(value => Dialect.Whole(value))));
        return _sql.AsWhole(Dialect.Sum(terms.Append(Dialect.Whole(table[fitted.Domain.EveryRow, lane]))));
    }
}
