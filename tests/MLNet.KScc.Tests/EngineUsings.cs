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

namespace MLNet.KScc.Tests;

/// <summary>For MutationTests, which writes Engine.RowScorer.</summary>
internal static class Engine
{
    internal sealed class RowScorer(FittedClusters fitted)
    {
        private readonly KScc.Engine.Scoring.RowScorer _scorer = new(fitted);

        public int[] Entries => _scorer.Entries;

        public int Cluster => _scorer.Cluster;

        public void Assign() => _scorer.Assign();

        public void WriteScores(float[] scores) => _scorer.WriteScores(scores);

        public double Silhouette() => _scorer.Silhouette();
    }
}
