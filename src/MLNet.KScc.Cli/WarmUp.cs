using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.KScc.Cli;

/// <summary>
/// Vector code cannot be precompiled for an unknown processor. So while one thread parses the flags and reads the file,
/// another fits and checks a toy table, and the runtime has compiled that code by the time it is needed.
/// </summary>
internal static class WarmUp
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Run) { IsBackground = true }.Start();
    }

    private static void Run()
    {
        var (ml, toy) = (new MLContext(seed: 0), new Toy());
        var options = new KSccTrainer.Options
        {
            MaxClusters = 3,
            Restarts = 1,
            NumberOfThreads = 1,
        };
        ml.Clustering.Diagnose(ml.Clustering.Trainers.KScc(options).Fit(toy), toy, numberOfThreads: 1);
    }

    /// <summary>It is keys already, since the other thread needs the featurizer about as soon.</summary>
    private sealed class Toy : IDataView
    {
        private const int Rows = 30;
        private const int Columns = 6;

        public Toy()
        {
            var schema = new DataViewSchema.Builder();
            schema.AddColumn("Features", new VectorDataViewType(new KeyDataViewType(typeof(uint), 4), Columns));
            Schema = schema.ToSchema();
        }

        public DataViewSchema Schema { get; }

        public bool CanShuffle => false;

        public long? GetRowCount() => Rows;

        public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
            new Cursor(Schema);

        public DataViewRowCursor[] GetRowCursorSet(
            IEnumerable<DataViewSchema.Column> columnsNeeded,
            int n,
            Random? rand = null
        ) => [new Cursor(Schema)];

        private sealed class Cursor(DataViewSchema schema) : TableCursor(schema)
        {
            public override bool MoveNext() => ++Row < Rows;

            protected override Delegate CreateGetter(int column) => new ValueGetter<VBuffer<uint>>(Read);

            private void Read(ref VBuffer<uint> row)
            {
                var keys = new uint[Columns];
                for (int j = 0; j < keys.Length; j++)
                    keys[j] = (uint)(1 + (Row % 3) + (Row >> j & 1));
                row = new(keys.Length, keys);
            }
        }
    }
}
