using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>The three output columns, annotated as ML.NET's own clustering outputs are.</summary>
internal static class ScoreColumns
{
    private const string SetId = "ScoreColumnSetId";

    /// <summary>
    /// The id that ML.NET uses to tell this model's output columns from those of earlier scorers in the pipeline.
    /// </summary>
    public static uint NextSetId(DataViewSchema schema) =>
        (schema.Max(column => column.AnnotationValue<uint>(SetId)) ?? 0) + 1;

    /// <summary>
    /// Whether an output column can be added without hiding one of the user's columns. It can if its name is unused, or
    /// belongs to an explanation column that an earlier model added.
    /// </summary>
    public static bool HasRoomFor(this DataViewSchema schema, DataViewSchema.DetachedColumn column) =>
        schema.GetColumnOrNull(column.Name)?.HasAnnotation(ResultNames.ExplanationMark) != false;

    /// <summary>The columns of rows of a given shape after a model's <c>Transform</c>.</summary>
    public static SchemaShape After(SchemaShape input, ColumnNames names)
    {
        if (input.All(column => column.Name != ResultNames.ClusterName))
            input = Columns.With(input, ExplanationMapper.NameColumn);
        return Columns.With(input, Describe(names, clusters: 2, setId: 1, []));
    }

    /// <summary>The annotations of a column of cluster numbers: the value of each of its keys.</summary>
    public static DataViewSchema.Annotations.Builder ClusterNumbers(int clusters)
    {
        var builder = new DataViewSchema.Annotations.Builder();
        builder.AddVector(
            Columns.KeyValues,
            NumberDataViewType.UInt32,
            Enumerable.Range(1, clusters).Select(l => (uint)l).ToArray()
        );
        return builder;
    }

    public static DataViewSchema.DetachedColumn[] Describe(ColumnNames names, int clusters, uint setId, string[] given)
    {
        DataViewSchema.Annotations.Builder Scored(string kind)
        {
            var builder = new DataViewSchema.Annotations.Builder();
            builder.AddPrimitiveValue("ScoreColumnKind", TextDataViewType.Instance, "Clustering".AsMemory());
            builder.AddPrimitiveValue("ScoreValueKind", TextDataViewType.Instance, kind.AsMemory());
            builder.AddPrimitiveValue(SetId, new KeyDataViewType(typeof(uint), int.MaxValue), setId);
            return builder;
        }

        var number = new DataViewSchema.Annotations.Builder();
        number.AddPrimitiveValue(ResultNames.ModelNumber, NumberDataViewType.UInt32, setId);
        var label = Scored("PredictedLabel");
        label.Add(number.ToAnnotations(), _ => true);
        label.Add(ClusterNumbers(clusters).ToAnnotations(), _ => true);
        if (given.Length > 0)
            label.AddTexts(ResultNames.ClusterNames, given);
        return
        [
            new(names.Label, new KeyDataViewType(typeof(uint), clusters), label.ToAnnotations()),
            new(
                names.Score,
                new VectorDataViewType(NumberDataViewType.Single, clusters),
                Scored("Score").ToAnnotations()
            ),
            new(names.Silhouette, NumberDataViewType.Single, number.ToAnnotations()),
        ];
    }
}
