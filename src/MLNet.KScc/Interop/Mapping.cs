using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Model.OnnxConverter;
using Microsoft.ML.Runtime;

namespace MLNet.KScc.Interop;

/// <summary>
/// The shared implementation of our <see cref="ITransformer"/> classes. It runs an <see cref="IColumnMapper"/> inside
/// ML.NET's own row-to-row transform.
/// </summary>
/// <param name="environment">The ML.NET environment.</param>
/// <param name="owner">The transformer that ML.NET should save for this mapping, or null if there is none.</param>
/// <param name="bind">Validates an input schema, and makes the mapper for it.</param>
internal sealed class Mapping(
    IHostEnvironment environment,
    ITransformer? owner,
    Func<DataViewSchema, IColumnMapper> bind
)
{
    public IHostEnvironment Environment => environment;

    /// <summary>
    /// Appends the mapper's columns to the data. If no mapper is given, one is made for the data's schema.
    /// </summary>
    public IDataView Transform(IDataView input, IColumnMapper? mapper = null)
    {
        ArgumentNullException.ThrowIfNull(input);
        mapper ??= bind(input.Schema);
        return Internals.Call<IDataView>(() =>
            new RowToRowMapperTransform(environment, input, new Adapter(mapper, owner), schema => new Adapter(
                bind(schema),
                owner
            ))
        );
    }

    /// <summary>
    /// Returns the mapping in the form that a prediction engine needs, which handles one row at a time.
    /// </summary>
    public IRowToRowMapper RowMapper(DataViewSchema inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        return (IRowToRowMapper)Transform(Internals.Call<IDataView>(() => new EmptyDataView(environment, inputSchema)));
    }

    private sealed class Adapter(IColumnMapper mapper, ITransformer? owner) : IRowMapper, ISaveAsOnnx
    {
        public DataViewSchema.DetachedColumn[] GetOutputColumns() => mapper.OutputColumns;

        public Func<int, bool> GetDependencies(Func<int, bool> activeOutput)
        {
            HashSet<int> needed = AnyActive(activeOutput)
                ? [.. mapper.InputColumns.Select(column => column.Index)]
                : [];
            return needed.Contains;
        }

        public Delegate?[] CreateGetters(DataViewRow input, Func<int, bool> activeOutput, out Action? disposer)
        {
            disposer = null;
            return AnyActive(activeOutput)
                ? [.. mapper.CreateGetters(input).Select((getter, i) => activeOutput(i) ? getter : null)]
                : new Delegate?[mapper.OutputColumns.Length];
        }

        public ITransformer GetTransformer() => owner ?? throw new NotSupportedException("These columns are no model.");

        public void Save(ModelSaveContext ctx) => GetTransformer().Save(ctx);

        public bool CanSaveOnnx(OnnxContext ctx) => mapper is IOnnxMapper;

        public void SaveAsOnnx(OnnxContext ctx) =>
            Internals.Call(() => ((IOnnxMapper)mapper).Export(new OnnxGraph(ctx)));

        private bool AnyActive(Func<int, bool> activeOutput) =>
            Enumerable.Range(0, mapper.OutputColumns.Length).Any(activeOutput);
    }
}
