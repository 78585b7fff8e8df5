using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.Interop;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>Gives a model's input columns back the form that they had in training.</summary>
internal static class ModelInput
{
    /// <summary>
    /// Makes the model's keys visible again, if a later step of the pipeline wrote another column under their name, as
    /// the step that prepares a classifier's <c>Features</c> does. ML.NET keeps such a column, but hides it.
    /// </summary>
    public static IDataView WithOwnKeys(IHostEnvironment environment, ModelState model, IDataView data)
    {
        // The vector may also have a slot for the weight, which the model skips.
        var slots = model.Columns.Select(string? (column) => column.Name).Append(model.Plan.Names.Weight);
        bool Fits(DataViewSchema.Column column) =>
            ((column.Type as VectorDataViewType)?.ItemType ?? column.Type) is KeyDataViewType
            && (!KeySlot.IsOurs(column) || !Columns.TextAnnotation(column, Columns.SlotNames)!.Except(slots).Any());
        foreach (string name in model.Plan.Names.Features)
        {
            var fitting = data.Schema.Where(column => column.Name == name && Fits(column)).ToArray();
            if (fitting is not [.., { IsHidden: true } own])
                continue;
            var getGetter = typeof(DataViewRow).GetMethod(nameof(DataViewRow.GetGetter))!;
            data = Replace(environment, data, own, new(own), row =>
                (Delegate)getGetter.MakeGenericMethod(own.Type.RawType).Invoke(row, [own])!
            );
        }

        return data;
    }

    /// <summary>Turns the model's weights into numbers, if the rows hold them as text, as those of a file do.</summary>
    public static IDataView WithNumericWeights(IHostEnvironment environment, ModelState model, IDataView data)
    {
        var weights = model.WeightsIn(data);
        if (weights.Columns.ToArray() is not [{ Type: TextDataViewType } text])
            return data;
        return Replace(environment, data, text, new(text.Name, NumberDataViewType.Double), row =>
        {
            var weight = weights.Getter(row);
            return new ValueGetter<double>((ref double value) => value = weight());
        });
    }

    /// <summary>Adds the column <see cref="ResultNames.Counted"/>, by the rule of <see cref="CountedRows"/>.</summary>
    public static IDataView WithCounted(IHostEnvironment environment, ModelState model, IDataView data)
    {
        var weights = model.WeightsIn(data);
        var rows = new ModelRows(model, data.Schema);
        Delegate Getter(DataViewRow row)
        {
            var getKeys = rows.Features.CreateReader(row);
            var getWeight = weights.Getter(row);
            var rule = new CountingRule(model, rows);
            return new ValueGetter<bool>((ref bool counts) => counts = rule.WeightOf(getKeys(), getWeight) > 0);
        }

        OneColumn mapper = new(
            [.. rows.Features.Columns, .. weights.Columns],
            [new(ResultNames.Counted, BooleanDataViewType.Instance)],
            Getter
        );
        return new Mapping(environment, null, _ => mapper).Transform(data);
    }

    /// <summary>A notice if the model was trained with weights that the rows lack.</summary>
    public static KSccNotice[] LackOfWeights(ModelState model, IDataView data)
    {
        if (model.Plan.Names.Weight is not { } name || data.Schema.GetColumnOrNull(name) is not null)
            return [];
        string message =
            $"The fit was weighted by {CellText.Name(name)}, which these rows lack. Checks and tables that are made "
            + "from them count each row once.";
        return [new(NoticeKind.UnusedWeights, message, [name])];
    }

    private static IDataView Replace(
        IHostEnvironment environment,
        IDataView data,
        DataViewSchema.Column input,
        DataViewSchema.DetachedColumn output,
        Func<DataViewRow, Delegate> getter
    ) => new Mapping(environment, null, _ => new OneColumn([input], [output], getter)).Transform(data);

    private sealed record OneColumn(
        IEnumerable<DataViewSchema.Column> InputColumns,
        DataViewSchema.DetachedColumn[] OutputColumns,
        Func<DataViewRow, Delegate> Getter
    ) : IColumnMapper
    {
        public Delegate[] CreateGetters(DataViewRow input) => [Getter(input)];
    }
}
