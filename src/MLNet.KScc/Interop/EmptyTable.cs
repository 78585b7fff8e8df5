using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

namespace MLNet.KScc.Interop;

/// <summary>Makes a table that has columns but no rows, for an API that takes data only to see its schema.</summary>
internal static class EmptyTable
{
    public static IDataView Of(IHostEnvironment environment, DataViewSchema schema) =>
        Internals.Call<IDataView>(() => new EmptyDataView(environment, schema));
}
