using System.ComponentModel;
using Microsoft.ML;
using MLNet.KScc.Analysis;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;

namespace MLNet.KScc;

/// <summary>
/// Classes that share each row, as probabilities, with a pass over their rows. It has all that the package
/// MLNet.KScc.Inference needs of a model.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SoftClasses
{
    private readonly ModelState _state;
    private readonly IDataView _data;
    private readonly KeyFeatures? _others;
    private readonly int[] _otherSlots = [];

    /// <summary>The model's column of each of the <see cref="Items"/>.</summary>
    private readonly int[] _columns;

    /// <param name="model">A model whose criterion is BIC, AIC or replicability.</param>
    /// <param name="data">Rows with their key vector.</param>
    /// <param name="others">Further columns to read with each row.</param>
    /// <param name="readAs">How to read them. It may name more columns than those.</param>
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
        _data = data;
        if (_state.Kind is not SoftClassFit)
            throw new ArgumentException(
                "The model gives each row wholly to one cluster. Fit latent classes with Criterion.Bic, Criterion.Aic or the recommended options."
            );
        var domain = _state.Fitted.Domain;
        var named = _state.Columns;
        var questions = new Questionnaire(_state);
        var centres = MixtureMethod.Instance.Describe(_state.Fitted.Basis).Centres;
        var slots = new KeyFeatures(data.Schema, TableHints.Features(_state.Plan.Names.Features, data.Schema)).Slots;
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
            return new(
                named[own].Name,
                named[own].Source,
                questions[own],
                [.. codes.Select(named[own].Shown)],
                [.. codes.Select(v => questions.Answer(own, v))]
            )
            {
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
        _data = estimator.Fit(data).Transform(data);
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
            select new SoftColumn(
                read[j].Name,
                read[j].Source,
                asked[j],
                [.. codes.Select(read[j].Shown)],
                [.. codes.Select(v => asked.Answer(j, v))]
            ),
        ];
    }

    /// <summary>Takes one row.</summary>
    /// <param name="codes">Its answer to each of the <see cref="Items"/>, or -1 if it has none that counts.</param>
    /// <param name="cluster">The class that the model gives it, from 0.</param>
    /// <param name="weight">Its weight, as it is in the data.</param>
    /// <param name="others">
    /// For each of the <see cref="Others"/>, its number or its category's place. NaN is a blank.
    /// </param>
    public delegate void RowReader(ReadOnlySpan<int> codes, int cluster, double weight, ReadOnlySpan<double> others);

    /// <summary>Each class's share.</summary>
    public IReadOnlyList<double> Shares { get; }

    /// <summary>The factors of the likelihood: the exponent of each, and its probabilities by class and code.</summary>
    public IReadOnlyList<(double Weight, double[][] Probabilities)> Items { get; }

    /// <summary>The items as people know them, in which joined columns are apart.</summary>
    public IReadOnlyList<SoftColumn> Columns { get; }

    /// <summary>The further columns. One without categories is a number.</summary>
    public IReadOnlyList<SoftColumn> Others { get; } = [];

    /// <summary>Whether each row is one person, whatever its weight. Otherwise a weight is so many people.</summary>
    public bool HasSurveyWeights => _state.Intake.Weights == WeightKind.Survey;

    /// <summary>How many rows the fit read.</summary>
    public int Rows => _state.Intake.Rows;

    /// <summary>Reads the rows that the fit would take.</summary>
    [MethodImpl(Hot.Loop)]
    public void Read(RowReader reader, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(reader);
        var domain = _state.Fitted.Domain;
        var numbers = Descriptions.Numbers(_data, _others?.Slots ?? []);
        var columns = numbers.Select(one => one.Source.Column).Concat(_others?.Columns ?? []);
        using var rows = new CountedRows(_state, _data, _data, columns, cancellationToken);
        var getOthers = _others?.CreateReader(rows.Others);
        var getNumbers = numbers.ToDictionary(one => one.Slot, one => Amounts.Reader(one.Source, rows.Others));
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
    internal SoftColumn(string name, string source, KSccQuestion question, string[] categories, string[] answers) =>
        (Name, Source, Question, Categories, Answers) = (name, source, question, categories, answers);

    /// <inheritdoc cref="KSccDescription.Name"/>
    public string Name { get; }

    /// <inheritdoc cref="KSccDescription.Column"/>
    public string Source { get; }

    /// <inheritdoc cref="KSccDescription.Question"/>
    public KSccQuestion Question { get; }

    /// <summary>Its categories.</summary>
    public IReadOnlyList<string> Categories { get; }

    /// <inheritdoc cref="KSccDescription.Answers"/>
    public IReadOnlyList<string> Answers { get; }

    /// <summary>Which of the items it is, or is a part of.</summary>
    public int Item { get; internal init; }

    /// <summary>For each code of that item, the place of its own category.</summary>
    public IReadOnlyList<int> CategoryOf { get; internal init; } = [];
}
