using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Reads a file's columns in the types of a saved pipeline's input schema. It serves pipelines that have other steps
/// than our featurizer before the model.
/// </summary>
internal static class TypedColumns
{
    /// <summary>
    /// Reads the pipeline's input columns from the file. A vector input is assembled from the file's columns that are
    /// named like its elements (its ML.NET slot names). An input that the file cannot supply is left out, and the
    /// missing names are returned as <c>Lacking</c>.
    /// </summary>
    public static (PreparedTable Table, IDataView Typed, string[] Lacking) Read(TableSource file, DataViewSchema schema)
    {
        var inputs = schema
            .Where(column => !column.IsHidden)
            .Select(column =>
                (
                    column.Name,
                    IsVector: column.Type is VectorDataViewType,
                    Kind: Kind(column.Type),
                    Parts: Parts(column)
                )
            )
            .Where(input =>
                input.Kind is not null
                && input.Parts.Length > 0
                && input.Parts.All(part => file.Finder.NamedOrNull(part) is not null)
            )
            .ToArray();
        var parts = inputs
            .SelectMany(input => input.Parts.Select(part => (Name: part, Kind: input.Kind!.Value)))
            .DistinctBy(part => part.Name)
            .ToArray();
        var loaded = new LoadedColumns(
            file,
            parts.Select(part => file.Finder.Named(part.Name)),
            new TextRules(TextFolding.None, new ColumnOptions().MissingValues),
            ownMissing: _ => [],
            conditions: []
        );
        static bool IsNumber(DataKind kind) => kind is DataKind.Single or DataKind.Double;
        StoredColumn[] stored =
        [
            .. from part in parts
            let cells = loaded[file.Finder.Named(part.Name)]
            select IsNumber(part.Kind)
                ? loaded.AsNumbers(cells, part.Name, strict: false)
                : StoredColumn.AsTyped(cells, part.Name),
        ];
        var table = new PreparedTable(stored) { RowCount = loaded.Rows, Notices = loaded.Notes.ToArray() };

        var transforms = new MLContext().Transforms;
        IDataView data = table;
        void Apply(IEstimator<ITransformer> step) => data = step.Fit(data).Transform(data);
        foreach (var (name, kind) in parts)
        {
            if (!IsNumber(kind))
                Apply(transforms.Conversion.MapKeyToValue(name));
            Apply(transforms.Conversion.ConvertType(name, outputKind: kind));
        }

        foreach (var vector in inputs.Where(input => input.IsVector))
            Apply(transforms.Concatenate(vector.Name, vector.Parts));
        var lacking = schema
            .Where(column => !column.IsHidden)
            .SelectMany(Parts)
            .Where(part => file.Finder.NamedOrNull(part) is null);
        return (table, data, [.. lacking]);
    }

    private static DataKind? Kind(DataViewType type) =>
        ((type as VectorDataViewType)?.ItemType ?? type) switch
        {
            TextDataViewType => DataKind.String,
            KeyDataViewType => null,
            var other => Enum.TryParse(other.RawType.Name, out DataKind kind) ? kind : null,
        };

    /// <summary>The names of the file's columns that make up an input: its own, or those of a vector's slots.</summary>
    private static string[] Parts(DataViewSchema.Column column)
    {
        string[] slots = Columns.TextAnnotation(column, "SlotNames") ?? [];
        return column.Type is VectorDataViewType vector
            ?
            [
                .. from i in Enumerable.Range(0, vector.Size)
                select i < slots.Length && slots[i] != "" ? slots[i] : $"{column.Name}.{i}",
            ]
            : [column.Name];
    }
}
