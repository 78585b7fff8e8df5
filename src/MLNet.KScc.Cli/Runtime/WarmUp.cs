using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.KScc.Cli;

/// <summary>
/// Shortens a fit by compiling the engine in the background. Vector code cannot be precompiled for an unknown
/// processor, so the runtime compiles it at its first use. While the main thread parses the flags and reads the file,
/// another thread therefore fits and checks a toy table, which uses that code.
/// </summary>
internal static class WarmUp
{
    /// <summary>Starts the warm-up if the command is a fit and there is a second processor to run it on.</summary>
    /// <returns>
    /// A task with the toy fit's diagnostics, which only tests await, or null if no warm-up was started.
    /// </returns>
    public static Task<KSccDiagnostics>? Start(string[] arguments) =>
        arguments is ["fit", ..] && Environment.ProcessorCount > 1
            ? Task.Factory.StartNew(
                () => Run(arguments.Contains(FlagName.Auto.Text)),
                default,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
            : null;

    private static KSccDiagnostics Run(bool isAuto)
    {
        var ml = new MLContext(seed: 0);
        var toy = new Toy();
        var options = isAuto ? KSccTrainer.Options.Auto() : new();
        options.MaxClusters = 3;
        options.Restarts = 1;
        options.NumberOfThreads = 1;
        return ml.Clustering.Diagnose(ml.Clustering.Trainers.KScc(options).Fit(toy), toy, numberOfThreads: 1);
    }

    /// <summary>
    /// The toy table. Its cells are already ML.NET keys (numbered categories), so it needs no featurizer. Warming up
    /// the featurizer would gain nothing, since the main thread reaches that code as early as this thread would.
    /// </summary>
    private sealed class Toy : IDataView
    {
        private const int RowCount = 60;
        private const int ColumnCount = 6;

        public Toy()
        {
            var schema = new DataViewSchema.Builder();
            schema.AddColumn("Features", new VectorDataViewType(new KeyDataViewType(typeof(uint), 4), ColumnCount));
            Schema = schema.ToSchema();
        }

        public DataViewSchema Schema { get; }

        public bool CanShuffle => false;

        public long? GetRowCount() => RowCount;

        public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
            new Cursor(Schema);

        public DataViewRowCursor[] GetRowCursorSet(
            IEnumerable<DataViewSchema.Column> columnsNeeded,
            int n,
            Random? rand = null
        ) => [new Cursor(Schema)];

        private sealed class Cursor(DataViewSchema schema) : TableCursor(schema)
        {
            public override bool MoveNext() => ++Row < RowCount;

            protected override Delegate CreateGetter(int column) => new ValueGetter<VBuffer<uint>>(Read);

            private void Read(ref VBuffer<uint> row)
            {
                var keys = new uint[ColumnCount];
                for (int j = 0; j < keys.Length; j++)
                    keys[j] = (uint)(1 + (Row % 3) + (Row >> j & 1));
                row = new(keys.Length, keys);
            }
        }
    }
}
