using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.Interop;

namespace MLNet.KScc.Featurizing;

/// <summary>One column's <see cref="ColumnEncoder"/> as ONNX nodes, from a tensor [rows, 1] to keys as longs.</summary>
internal sealed class KeyVectorOnnx(OnnxGraph graph, ColumnEncoder encoder)
{
    public string Keys(CellSource source)
    {
        var type = source.Type;
        string input = graph.Input(source.Column.Name);
        if (source.Slot is { } slot)
            input = graph.Node("Gather", [input, graph.Constant<long>([slot])], ("axis", 1));
        if (type is TextDataViewType)
            return encoder.IsNumeric
                ? FromNumerals(input)
                : LookUp(input, "keys_strings", WithPadded(encoder.KnownInLowerCase), encoder.UnknownKey);
        if (source.KeyNames is { } names)
            return graph.Node(
                "Gather",
                [
                    graph.Constant<long>([0, .. names.Select(name => (long)encoder.Encode(name))]),
                    graph.Cast<long>(input),
                ]
            );

        if (type.RawType == typeof(float))
            return FromNumbers(
                graph.Cast<double>(input),
                encoder.KnownAs<float>().ToDictionary(known => (double)known.Key, known => known.Value)
            );
        if (type.RawType == typeof(double) || (encoder.IsNumeric && type is NumberDataViewType))
            return FromNumbers(graph.Cast<double>(input), encoder.KnownAs<double>());
        if (encoder.IsNumeric || type is DateTimeDataViewType)
            throw new NotSupportedException(
                $"Column {CellText.Name(source.Column.Name)} cannot be exported with the type {type}. Export with it as text."
            );

        var known =
            type is BooleanDataViewType
                ? encoder.KnownAs<bool>().ToDictionary(pair => pair.Key ? 1L : 0, pair => pair.Value)
                : encoder
                    .KnownAs<Int128>()
                    .Where(pair => pair.Key >= long.MinValue && pair.Key <= ulong.MaxValue)
                    .DistinctBy(pair => (long)pair.Key)
                    .ToDictionary(pair => (long)pair.Key, pair => pair.Value);
        if (type is KeyDataViewType)
            known[0] = 0;

        // The operator needs at least one key.
        known.TryAdd(0, encoder.UnknownKey);
        return LookUp(
            graph.Cast<long>(input),
            "keys_int64s",
            known.Select(pair => (pair.Key, pair.Value)),
            encoder.UnknownKey
        );
    }

    /// <summary>The keys of one question's tick boxes, with "not ticked" for a blank in a row that answered.</summary>
    public static string[] Unticked(OnnxGraph graph, string[] boxes)
    {
        string[] keys = Array.ConvertAll(boxes, graph.Cast<float>);
        string answered = graph.Cast<float>(graph.Cast<bool>(graph.Node("Sum", keys)));
        string blank = graph.Node("Mul", [answered, graph.Constant([(float)CellRules.NotTicked])]);
        return Array.ConvertAll(keys, key =>
            graph.Cast<long>(graph.Node("Where", [graph.Cast<bool>(key), key, blank]))
        );
    }

    /// <summary>As <see cref="RelativeBlock.Grade"/>. Floats hold its whole numbers exactly.</summary>
    public static string[] Graded(OnnxGraph graph, RelativeBlock block, string[] keys)
    {
        string Node(string operation, params string[] inputs) => graph.Node(operation, inputs);
        string Exceeds(string left, string right) => graph.Cast<float>(Node("Greater", left, right));
        string Number(float value) => graph.Constant([value]);
        string[] all = Array.ConvertAll(block.Slots, slot => graph.Cast<float>(keys[slot])),
            onScale = Array.ConvertAll(all, key =>
                Node("Sub", Exceeds(key, Number(0)), Exceeds(key, Number(block.Points)))
            );
        string answers = Node("Sum", onScale),
            sum = Node("Sum", [.. all.Zip(onScale, (key, on) => Node("Mul", key, on))]),
            cuts = Node("Mul", answers, graph.Constant(Array.ConvertAll(block.Cuts, cut => (float)cut))),
            enough = Exceeds(answers, Number(RelativeBlock.LeastAnswers - 1)),
            ones = graph.Constant(Array.ConvertAll(block.Cuts, _ => 1f), block.Cuts.Length, 1);
        string Grade(string key, string on)
        {
            string excess = Node("Mul", Node("Sub", Node("Mul", key, answers), sum), Number(RelativeBlock.Factor));
            string grade = Node("Add", Node("MatMul", Exceeds(excess, cuts), ones), Number(1));
            return graph.Cast<long>(Node("Mul", Node("Mul", grade, on), enough));
        }

        return [.. all.Zip(onScale, Grade)];
    }

    /// <summary>
    /// Adds the numbers and moments with trailing zeros, which the other featurizers trim off a cell.
    /// </summary>
    private IEnumerable<(string Text, uint Key)> WithPadded(IEnumerable<(string Text, uint Key)> known) =>
        known
            .Concat(
                encoder.KnownPlain.SelectMany(plain =>
                    Spellings.Padded(plain.Text).Select(text => (Text: text, plain.Key))
                )
            )
            .DistinctBy(one => one.Text);

    private string LookUp<T>(string input, string attribute, IEnumerable<(T Value, uint Key)> known, long otherwise) =>
        graph.Node(
            "LabelEncoder",
            [input],
            (attribute, known.Select(pair => pair.Value).ToArray()),
            ("values_int64s", known.Select(pair => (long)pair.Key).ToArray()),
            ("default_int64", otherwise)
        );

    /// <summary>
    /// The texts that a numeric column knows are those that mean missing. They become NaN before the cast.
    /// </summary>
    private string FromNumerals(string input)
    {
        string present = graph.Cast<bool>(LookUp(input, "keys_strings", WithPadded(encoder.Known), 1));
        return FromNumbers(graph.Cast<double>(graph.Node("Where", [present, input, graph.Constant(["NaN"])])), []);
    }

    /// <summary>A known value has its key, NaN has 0, and any other has its grade or the key of the unseen.</summary>
    private string FromNumbers(string numbers, Dictionary<double, uint> known)
    {
        string Count(string matches, float[] weights) =>
            graph.Node("MatMul", [graph.Cast<float>(matches), graph.Constant(weights, weights.Length, 1)]);

        // An infinite cut is never passed, and keeps the list from being empty.
        double[] cuts = [.. encoder.Column.Cuts, double.PositiveInfinity];
        string passed = Count(graph.Node("Greater", [numbers, graph.Constant(cuts)]), [.. cuts.Select(_ => 1f)]);
        string keys = graph.Node("Add", [passed, graph.Constant([encoder.IsNumeric ? 1f : encoder.UnknownKey])]);
        if (known.Count > 0)
        {
            string equal = graph.Node("Equal", [numbers, graph.Constant(known.Keys.ToArray())]);
            string isKnown = graph.Cast<bool>(Count(equal, [.. known.Select(_ => 1f)]));
            keys = graph.Node("Where", [isKnown, Count(equal, [.. known.Values.Select(key => (float)key)]), keys]);
        }

        return graph.Cast<long>(
            graph.Node("Where", [graph.Node("IsNaN", [graph.Cast<float>(numbers)]), graph.Constant([0f]), keys])
        );
    }
}
