namespace MLNet.KScc.Engine.Methods;

/// <summary>
/// The k-modes method (Huang, 1998). A cluster's centre is its commonest category in each column, and a row's distance
/// from it is the weighted number of columns in which they differ (simple matching).
/// </summary>
internal sealed class KModesMethod : ClusteringMethod
{
    public override string Name => "k-modes";

    public override string Id => "k-modes";

    public override Dissimilarity SilhouetteDissimilarity => Dissimilarity.SimpleMatching;

    [MethodImpl(Hot.Loop)]
    public override void Describe(ClusterTable counts, ClusterTable centres, DistanceTable distances)
    {
        var domain = counts.Domain;
        Array.Clear(centres.Values);
        for (int j = 0; j < domain.Columns.Length; j++)
        {
            double[] overall = domain.Columns[j].Shares;
            int first = domain.Offsets[j];
            for (int l = 0; l < counts.Clusters && overall.Length > 0; l++)
            {
                // If several categories are equally common, the first is the mode.
                int mode = first;
                for (int entry = first + 1; entry < first + overall.Length; entry++)
                    mode = counts[entry, l] > counts[mode, l] ? entry : mode;

                if (counts[mode, l] > 0)
                {
                    centres[mode, l] = 1;
                    continue;
                }

                // The cluster has only ignored blanks in this column, so it takes the column's overall shares.
                for (int v = 0; v < overall.Length; v++)
                    centres[first + v, l] = overall[v];
            }
        }

        MeasureFromCentres(centres, Dissimilarity.SimpleMatching, distances);
    }
}
