using System.Numerics;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// One thread's part of the expectation step of the EM algorithm (<see cref="Expectation"/>), with one latent class in
/// each element of a SIMD vector. Every sum runs in the order of the rows or of the classes, so the vector's width
/// changes no result.
/// </summary>
/// <remarks>
/// A row is stored as a few numbers called fields, each of which encodes one or more columns. A slot is one possible
/// value of one field. A tile is a run of 128 rows, and a plane is a group of classes that fills one vector.
/// </remarks>
internal sealed unsafe class ExpectationKernel(RowLayout layout, int classes, int width)
{
    private const int TileRows = RowBlock.TileRows;

    /// <summary>
    /// A row whose probability is below this may have lost digits to underflow, so the pass must use logarithms.
    /// </summary>
    private const double MinLikelihood = 1e-200;

    /// <summary>A running product of rows' probabilities is turned into a logarithm once it falls below this.</summary>
    private const double MinRunningProduct = 1e-100;

    /// <summary>
    /// A tile is worked through a few fields at a time, whose slots together take at most this many bytes. They then
    /// stay in the processor's first-level cache, however wide the table is. A larger field is a run of its own.
    /// </summary>
    private const int MaxBytesOfARun = 16 << 10;

    private readonly RowLayout _layout = layout;
    private readonly int _classes = classes;

    /// <summary>The first field of each such run, followed by the number of fields.</summary>
    private readonly int[] _runs = Runs(layout, MaxBytesOfARun / sizeof(double) / width);

    /// <summary>
    /// For each row of a tile and each class, the joint probability of that row's answers and that class.
    /// </summary>
    private readonly Planes _joint = new(TileRows, classes, width);
    private readonly double[] _factors = new double[TileRows];

    /// <summary>Shares a block's rows among the classes, and adds them to <paramref name="counts"/>.</summary>
    /// <param name="block">The rows.</param>
    /// <param name="table">Each slot's probability in each class.</param>
    /// <param name="logs">Whether the table holds their logarithms, which is slower but cannot underflow.</param>
    /// <param name="counts">The expected counts to add to, for each slot and class.</param>
    /// <returns>The rows' log-likelihood, or NaN if the pass must be repeated in logarithms.</returns>
    public double Add(RowBlock block, Planes table, bool logs, Planes counts) =>
        width == Vector<double>.Count
            ? Add<Vector<double>, UsualVectors>(block, table, logs, counts)
            : Add<Vector512<double>, WideVectors>(block, table, logs, counts);

    private static int[] Runs(RowLayout layout, int mostSlots)
    {
        List<int> starts = [0];
        for (int field = 1; field < layout.Fields; field++)
        {
            if (layout.SlotOffsets[field + 1] - layout.SlotOffsets[starts[^1]] > mostSlots)
                starts.Add(field);
        }

        return [.. starts, layout.Fields];
    }

    [MethodImpl(Hot.Loop)]
    private double Add<T, TVectors>(RowBlock block, Planes table, bool logs, Planes counts)
        where T : unmanaged
        where TVectors : struct, IVectors<T>
    {
        using var pinned = _joint.Pin();
        double sum = 0;
        int byteFields = _layout.ByteFields,
            intFields = _layout.IntFields;
        fixed (byte* allBytes = block.Bytes)
        fixed (int* allInts = block.Ints)
        fixed (double* allWeights = block.Weights)
        {
            for (int tile = 0; tile < block.Tiles && !double.IsNaN(sum); tile++)
            {
                int first = tile * TileRows,
                    rows = Math.Min(TileRows, block.Count - first);
                byte* bytes = allBytes + (first * byteFields);
                int* ints = allInts + (first * intFields);
                for (int l = 0; l < _classes; l += width)
                {
                    T* slots = (T*)table.OfClass(l),
                        joint = (T*)_joint.OfClass(l);

                    // Span.Fill would be slower, since it is not precompiled and so starts without optimisation.
                    for (int i = 0; i < TileRows * width; i += Vector<double>.Count)
                        *(Vector<double>*)((double*)joint + i) = logs ? Vector<double>.Zero : Vector<double>.One;
                    for (int run = 0; run + 1 < _runs.Length; run++)
                    {
                        if (logs)
                            Combine<T, Adding<T, TVectors>>(slots, bytes, ints, rows, run, joint);
                        else
                            Combine<T, Multiplying<T, TVectors>>(slots, bytes, ints, rows, run, joint);
                    }
                }

                if (logs)
                    sum += Exponentiate(allWeights + first, rows);
                sum += Normalise(allWeights + first, rows);
                for (int l = 0; l < _classes; l += width)
                {
                    for (int run = 0; run + 1 < _runs.Length; run++)
                        Count<T, TVectors>((T*)_joint.OfClass(l), bytes, ints, rows, run, (T*)counts.OfClass(l));
                }
            }
        }

        return sum;
    }

    /// <summary>
    /// Combines a run of fields into each row's joint probability with the classes of one plane. It takes four rows at
    /// a time, so that the processor can overlap their multiplications.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Combine<T, TOperation>(T* table, byte* bytes, int* ints, int rows, int run, T* joint)
        where T : unmanaged
        where TOperation : struct, ICombination<T>
    {
        var (first, firstInt, end) = FieldsOf(run);
        bytes += first * TileRows;
        ints += (firstInt - _layout.ByteFields) * TileRows;
        fixed (int* offsets = _layout.SlotOffsets)
        {
            for (int row = 0; row < rows; row += 4)
            {
                T a = joint[row],
                    b = joint[row + 1],
                    c = joint[row + 2],
                    d = joint[row + 3];
                byte* code = bytes + row;
                for (int field = first; field < firstInt; field++, code += TileRows)
                {
                    var slots = table + (uint)offsets[field];
                    a = TOperation.Of(a, slots[code[0]]);
                    b = TOperation.Of(b, slots[code[1]]);
                    c = TOperation.Of(c, slots[code[2]]);
                    d = TOperation.Of(d, slots[code[3]]);
                }

                int* intCode = ints + row;
                for (int field = firstInt; field < end; field++, intCode += TileRows)
                {
                    var slots = table + (uint)offsets[field];
                    a = TOperation.Of(a, slots[intCode[0]]);
                    b = TOperation.Of(b, slots[intCode[1]]);
                    c = TOperation.Of(c, slots[intCode[2]]);
                    d = TOperation.Of(d, slots[intCode[3]]);
                }

                joint[row] = a;
                joint[row + 1] = b;
                joint[row + 2] = c;
                joint[row + 3] = d;
            }
        }
    }

    /// <summary>
    /// Turns each row's log probabilities into probabilities, divided by the row's greatest probability so that they do
    /// not underflow. Returns the weighted sum of the logs of those divisors, which must be added back to the
    /// log-likelihood.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private double Exponentiate(double* weights, int rows)
    {
        double sum = 0;
        var greatest = _factors.AsSpan(0, rows);
        greatest.Fill(double.MinValue);
        for (int l = 0; l < _classes; l++)
        {
            double* joint = _joint.OfClass(l);
            for (int row = 0; row < rows; row++, joint += width)
                greatest[row] = Math.Max(greatest[row], *joint);
        }

        for (int l = 0; l < _classes; l++)
        {
            double* joint = _joint.OfClass(l);
            for (int row = 0; row < rows; row++, joint += width)
                *joint = *joint - greatest[row] is var below && below > -100 ? Math.Exp(below) : 0;
        }

        for (int row = 0; row < rows; row++)
            sum += weights[row] * greatest[row];
        return sum;
    }

    /// <summary>
    /// Finds the factor that makes each row's probabilities add up to its weight. It returns the rows' log-likelihood,
    /// or NaN on underflow.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private double Normalise(double* weights, int rows)
    {
        fixed (double* factors = _factors)
        {
            new Span<double>(factors, TileRows).Clear();
            for (int l = 0; l < _classes; l++)
            {
                double* joint = _joint.OfClass(l);
                for (int row = 0; row < rows; row++, joint += width)
                    factors[row] += *joint;
            }

            // Logarithms are slow, so the probabilities of rows of weight 1 are multiplied together, and the logarithm
            // is taken only once for many rows.
            double sum = 0,
                product = 1;
            for (int row = 0; row < rows; row++)
            {
                double likelihood = factors[row];
                if (!(likelihood >= MinLikelihood))
                    return double.NaN;
                factors[row] = weights[row] / likelihood;
                if (weights[row] != 1)
                    sum += weights[row] * Math.Log(likelihood);
                else if ((product *= likelihood) is < MinRunningProduct or > 1 / MinRunningProduct)
                {
                    sum += Math.Log(product);
                    product = 1;
                }
            }

            return sum + Math.Log(product);
        }
    }

    /// <summary>Adds each row's share in one plane's classes to the counts of its slots in a run of fields.</summary>
    [MethodImpl(Hot.Loop)]
    private void Count<T, TVectors>(T* joint, byte* bytes, int* ints, int rows, int run, T* counts)
        where T : unmanaged
        where TVectors : struct, IVectors<T>
    {
        var (first, firstInt, end) = FieldsOf(run);
        bytes += first * TileRows;
        ints += (firstInt - _layout.ByteFields) * TileRows;
        fixed (int* offsets = _layout.SlotOffsets)
        fixed (double* factors = _factors)
        {
            for (int row = 0; row < rows; row += 2)
            {
                T a = TVectors.Scale(joint[row], factors[row]),
                    b = TVectors.Scale(joint[row + 1], factors[row + 1]);
                byte* code = bytes + row;
                for (int field = first; field < firstInt; field++, code += TileRows)
                {
                    var slots = counts + (uint)offsets[field];
                    T* ofFirst = slots + code[0],
                        ofSecond = slots + code[1];
                    *ofFirst = TVectors.Add(*ofFirst, a);
                    *ofSecond = TVectors.Add(*ofSecond, b);
                }

                int* intCode = ints + row;
                for (int field = firstInt; field < end; field++, intCode += TileRows)
                {
                    var slots = counts + (uint)offsets[field];
                    T* ofFirst = slots + intCode[0],
                        ofSecond = slots + intCode[1];
                    *ofFirst = TVectors.Add(*ofFirst, a);
                    *ofSecond = TVectors.Add(*ofSecond, b);
                }
            }
        }
    }

    /// <summary>A run's first field, its first that is stored in an int, and the field after its last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int FirstInt, int End) FieldsOf(int run) =>
        (_runs[run], Math.Min(Math.Max(_layout.ByteFields, _runs[run]), _runs[run + 1]), _runs[run + 1]);
}
