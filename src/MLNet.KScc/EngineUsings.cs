// Temporary: it stands in for the usings of the files outside Engine.
global using MLNet.KScc.Engine.Agreement;
global using MLNet.KScc.Engine.Assigning;
global using MLNet.KScc.Engine.Counts;
global using MLNet.KScc.Engine.Criteria;
global using MLNet.KScc.Engine.Dependence;
global using MLNet.KScc.Engine.Dissimilarities;
global using MLNet.KScc.Engine.LatentClasses;
global using MLNet.KScc.Engine.Methods;
global using MLNet.KScc.Engine.Rows;
global using MLNet.KScc.Engine.Runs;
global using MLNet.KScc.Engine.Scoring;
global using MLNet.KScc.Engine.Search;
global using MLNet.KScc.Engine.Wide;

namespace MLNet.KScc.Engine;

/// <summary>For the two callers that write Engine.RandIndex.</summary>
internal static class RandIndex
{
    public static double Adjusted(double[] cells, double[] firsts, double[] seconds) =>
        Agreement.RandIndex.Adjusted(cells, firsts, seconds);

    public static double Adjusted(double[][] overlap) => Agreement.RandIndex.Adjusted(overlap);
}
