using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.Interop;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// Exports one column's <see cref="ColumnEncoder"/> as ONNX nodes. They turn a tensor of shape [rows, 1] into keys of
/// type long, where a key is the number of a category, and 0 means a blank.
/// </summary>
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

        // ONNX's LabelEncoder fails on an empty list of values, so make sure that there is at least one.
        known.TryAdd(0, encoder.UnknownKey);
        return LookUp(
            graph.Cast<long>(input),
            "keys_int64s",
            known.Select(pair => (pair.Key, pair.Value)),
            encoder.UnknownKey
        );
    }

    /// <summary>
    /// Takes the keys of one question's tick boxes, and turns a blank box into "not ticked" if the row has an answer in
    /// any of the boxes.
    /// </summary>
    public static string[] Unticked(OnnxGraph graph, string[] boxes)
    {
        string[] keys = Array.ConvertAll(boxes, graph.Cast<float>);
        string answered = graph.Cast<float>(graph.Cast<bool>(graph.Node("Sum", keys)));
        string blank = graph.Node("Mul", [answered, graph.Constant([(float)CellRules.NotTicked])]);
        return Array.ConvertAll(keys, key =>
            graph.Cast<long>(graph.Node("Where", [graph.Cast<bool>(key), key, blank]))
        );
    }

    /// <summary>
    /// Adds the nodes that put each rating into a band (grade) by its distance from the row's mean rating, as
    /// <see cref="RelativeBlock.Grade"/> does. That method computes with small integers, which floats hold exactly, so
    /// both give the same results.
    /// </summary>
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
    /// Adds the spellings of numbers and timestamps with trailing zeros, such as 2.50. The C# and SQL featurizers trim
    /// those zeros from a cell, but ONNX can only look texts up.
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
    /// Encodes a numeric column that arrives as text. The only texts that its encoder lists are those that mean a
    /// missing cell, and they are replaced by "NaN" before the cast to a number.
    /// </summary>
    private string FromNumerals(string input)
    {
        string present = graph.Cast<bool>(LookUp(input, "keys_strings", WithPadded(encoder.Known), 1));
        return FromNumbers(graph.Cast<double>(graph.Node("Where", [present, input, graph.Constant(["NaN"])])), []);
    }

    /// <summary>
    /// Encodes a tensor of numbers. NaN gets key 0, and a value in <paramref name="known"/> gets its own key. Any other
    /// value gets the key of the range that it falls into if the column is numeric, and otherwise the key for unknown
    /// values.
    /// </summary>
    private string FromNumbers(string numbers, Dictionary<double, uint> known)
    {
        string Count(string matches, float[] weights) =>
            graph.Node("MatMul", [graph.Cast<float>(matches), graph.Constant(weights, weights.Length, 1)]);

        // No value exceeds an infinite cut point. It is added only so that the list is never empty.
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
