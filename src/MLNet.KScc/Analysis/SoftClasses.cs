using System.ComponentModel;
using Microsoft.ML;
using MLNet.KScc.Analysis;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;

namespace MLNet.KScc;

/// <summary>
/// Exposes a latent class model to the package MLNet.KScc.Inference: the classes' parameters, and a way to read the
/// rows. The classes are "soft", which means that each row belongs to every class with some probability.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SoftClasses
{
    private readonly ModelState _state;
    private readonly IDataView _data;
    private readonly KeyFeatures? _others;
    private readonly int[] _otherSlots = [];

    /// <summary>For each of the <see cref="Items"/>, its index among the model's columns.</summary>
    private readonly int[] _columns;

    /// <param name="model">A model whose criterion is BIC, AIC or replicability.</param>
    /// <param name="data">
    /// The rows, including the vector of ML.NET keys (category numbers) that the model reads.
    /// </param>
    /// <param name="others">Further columns to read with each row.</param>
    /// <param name="readAs">
    /// Options for reading those further columns. They may name more columns than <paramref name="others"/> does.
    /// </param>
    public SoftClasses(
        KSccModel model,
        IDataView data,
        IReadOnlyList<string> others,
        CategoricalToKeyEstimator.Options? readAs
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(others);
        _state = model.State;
        data = model.WithOwnKeys(data);
        _data = data;
        if (_state.Kind is not SoftClassFit)
            throw new ArgumentException(
                "The model gives each row wholly to one cluster. Fit latent classes with Criterion.Bic, Criterion.Aic or the recommended options."
            );
        var domain = _state.Fitted.Domain;
        var named = _state.Columns;
        var questions = new Questionnaire(_state);
        var centres = MixtureMethod.Instance.Describe(_state.Fitted.Basis).Centres;
        string[] features = TableHints.Features(_state.Plan.Names.Features, data.Schema);
        var slots = new KeyFeatures(data.Schema, features, _state.Plan.Skips).Slots;
        _columns =
        [
            .. Enumerable.Range(0, named.Length).Where(j => domain.Columns[j] is { Weight: > 0, Categories: > 0 }),
        ];
        Shares = centres.Sizes.ToArray();
        Items =
        [
            .. _columns.Select(j =>
                (domain.Columns[j].Weight, Shares.Select((_, l) => centres.Categories(j, l)).ToArray())
            ),
        ];
        SoftColumn Shown(int j)
        {
            int item = NamedColumn.Clustered(named, j), own = named[j].Joint is null ? item : j;
            int[] codes = [.. Enumerable.Range(0, named[own].Categories.Length)];
            var joint = Array.Find(JoinedSlots.Of(slots), joint => joint.Slot == item);
            int CodeOf(string both) =>
                Array.IndexOf(
                    named[j].Categories,
                    slots[j]
                        .NameOfKey(
                            joint.KeyOfPart(
                                Array.IndexOf(joint.Parts, j),
                                Array.IndexOf(slots[item].KeyNames, both) + 1
                            )
                        )
                );
            return new()
            {
                Name = named[own].Name,
                Source = named[own].Source,
                Question = questions[own],
                Categories = [.. codes.Select(named[own].Shown)],
                Answers = [.. codes.Select(v => questions.Answer(own, v))],
                Item = Array.IndexOf(_columns, item),
                CategoryOf = joint is null ? codes : Array.ConvertAll(named[item].Categories, CodeOf),
            };
        }

        Columns = [.. NamedColumn.Answers(named, domain).Select(Shown).Where(column => column.Item >= 0)];
        if (others.Count == 0)
            return;
        var estimator = new CategoricalToKeyEstimator(model.Environment, readAs ?? new() { InputColumnNames = others });
        estimator.Settings.OutputColumnName = CellText.FreeName("Others", name =>
            data.Schema.GetColumnOrNull(name) is not null
        );
        var unanswered = ModelRows.Unanswered(_state, data, estimator.Settings.CancellationToken);
        _data = estimator.FitWithout(data, unanswered).Transform(data);
        _others = new KeyFeatures(_data.Schema, [estimator.Settings.OutputColumnName]);
        _otherSlots =
        [
            .. others.SelectMany(name =>
                Enumerable.Range(0, _others.Slots.Length).Where(j => _others.Slots[j].Source == name)
            ),
        ];
        NamedColumn[] read = Array.ConvertAll(_others.Slots, slot => NamedColumn.Of(slot, slot.KeysInOrder));
        var asked = new Questionnaire(read, Questionnaire.Inherit(_state.Questions, QuestionNotes.Of(_others.Columns)));
        Others =
        [
            .. from j in _otherSlots
            let codes = Enumerable.Range(0, read[j].Grades.Length > 0 ? 0 : read[j].Categories.Length)
            select new SoftColumn
            {
                Name = read[j].Name,
                Source = read[j].Source,
                Question = asked[j],
                Categories = [.. codes.Select(read[j].Shown)],
                Answers = [.. codes.Select(v => asked.Answer(j, v))],
            },
        ];
    }

    /// <summary>Receives one row from <see cref="Read"/>.</summary>
    /// <param name="codes">
    /// For each of the <see cref="Items"/>, the index of the row's category. It is -1 for a blank that the model
    /// ignores, or for a value that training did not see.
    /// </param>
    /// <param name="cluster">The class that the model gives the row, counted from 0.</param>
    /// <param name="weight">The row's weight, as it is in the data.</param>
    /// <param name="others">
    /// For each of the <see cref="Others"/>, the row's number or the index of its category. NaN is a blank.
    /// </param>
    public delegate void RowReader(ReadOnlySpan<int> codes, int cluster, double weight, ReadOnlySpan<double> others);

    /// <summary>The estimated share of the population in each class.</summary>
    public IReadOnlyList<double> Shares { get; }

    /// <summary>
    /// The variables of the latent class model. Each has a weight and a table of answer probabilities, indexed by class
    /// and then by category. In the likelihood, the probabilities are raised to the power of the weight.
    /// </summary>
    public IReadOnlyList<(double Weight, double[][] Probabilities)> Items { get; }

    /// <summary>
    /// The clustered columns, as they are shown to the user. If the user combined several columns into one variable,
    /// that is one element of <see cref="Items"/>, but each of the columns has its own element here.
    /// </summary>
    public IReadOnlyList<SoftColumn> Columns { get; }

    /// <summary>The further columns that are read with each row. A column without categories holds numbers.</summary>
    public IReadOnlyList<SoftColumn> Others { get; } = [];

    /// <summary>
    /// Whether the row weights are survey (sampling) weights, so that each row is one person. Otherwise a row's weight
    /// is the number of people that it stands for.
    /// </summary>
    public bool HasSurveyWeights => _state.Intake.Weights == WeightKind.Survey;

    /// <summary>How many rows the fit read.</summary>
    public int Rows => _state.Intake.Rows;

    /// <summary>
    /// Calls <paramref name="reader"/> for each row of the data, skipping the rows that training would leave out.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Read(RowReader reader, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(reader);
        var domain = _state.Fitted.Domain;
        var numbers = Descriptions.Numbers(_data, _others?.Slots ?? []);
        var columns = numbers.Select(one => one.Source.Column).Concat(_others?.Columns ?? []);
        using var rows = new CountedRows(_state, _data, _data, columns, cancellationToken);
        var getOthers = _others?.CreateReader(rows.Others);
        var getNumbers = numbers.ToDictionary(one => one.Slot, one => NumberReader.OfAmounts(one.Source, rows.Others));
        var codes = new int[_columns.Length];
        var others = new double[_otherSlots.Length];
        while (rows.MoveNext())
        {
            for (int i = 0; i < codes.Length; i++)
            {
                int code = rows.Scorer.Entries[_columns[i]] - domain.Offsets[_columns[i]];
                codes[i] = code < domain.Columns[_columns[i]].Categories ? code : -1;
            }

            var keys = getOthers is null ? [] : getOthers();
            for (int i = 0; i < others.Length; i++)
                others[i] =
                    keys[_otherSlots[i]] == 0 ? double.NaN
                    : getNumbers.TryGetValue(_otherSlots[i], out var getNumber) ? getNumber()
                    : keys[_otherSlots[i]] - 1;
            reader(codes, rows.Scorer.Cluster, rows.Weight, others);
        }
    }
}

/// <summary>A column of <see cref="SoftClasses"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SoftColumn
{
    internal SoftColumn() { }

    /// <inheritdoc cref="KSccDescription.Name"/>
    public string Name { get; internal init; } = "";

    /// <inheritdoc cref="KSccDescription.Column"/>
    public string Source { get; internal init; } = "";

    /// <inheritdoc cref="KSccDescription.Question"/>
    public KSccQuestion Question { get; internal init; } = null!;

    /// <summary>The column's categories.</summary>
    public IReadOnlyList<string> Categories { get; internal init; } = [];

    /// <inheritdoc cref="KSccDescription.Answers"/>
    public IReadOnlyList<string> Answers { get; internal init; } = [];

    /// <summary>
    /// The index in <see cref="SoftClasses.Items"/> of the model's variable for this column. Columns that the user
    /// combined into one variable have the same index.
    /// </summary>
    public int Item { get; internal init; }

    /// <summary>
    /// For each category of the model's variable (<see cref="Item"/>), the index of this column's matching category in
    /// <see cref="Categories"/>.
    /// </summary>
    public IReadOnlyList<int> CategoryOf { get; internal init; } = [];
}
