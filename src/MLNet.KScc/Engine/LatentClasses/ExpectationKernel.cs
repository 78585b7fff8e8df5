using System.Numerics;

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
internal sealed unsafe class ExpectationKernel(RowLayout layout, int classes)
{
    private const int TileRows = RowBlock.TileRows;

    /// <summary>
    /// A row whose probability is below this may have lost digits to underflow, so the pass must use logarithms.
    /// </summary>
    private const double MinLikelihood = 1e-200;

    /// <summary>A running product of rows' probabilities is turned into a logarithm once it falls below this.</summary>
    private const double MinRunningProduct = 1e-100;

    private readonly RowLayout _layout = layout;
    private readonly int _classes = classes;
    private readonly int _planes = Planes.CountFor(classes);

    /// <summary>
    /// For each row of a tile and each class, the joint probability of that row's answers and that class.
    /// </summary>
    private readonly Planes _joint = new(TileRows, classes);
    private readonly double[] _factors = new double[TileRows];

    /// <summary>Shares a block's rows among the classes, and adds them to <paramref name="counts"/>.</summary>
    /// <param name="block">The rows.</param>
    /// <param name="table">Each slot's probability in each class.</param>
    /// <param name="logs">Whether the table holds their logarithms, which is slower but cannot underflow.</param>
    /// <param name="counts">The expected counts to add to, for each slot and class.</param>
    /// <returns>The rows' log-likelihood, or NaN if the pass must be repeated in logarithms.</returns>
    [MethodImpl(Hot.Loop)]
    public double Add(RowBlock block, Planes table, bool logs, Planes counts)
    {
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
                for (int plane = 0; plane < _planes; plane++)
                {
                    if (logs)
                        Combine<Adding>(table[plane], bytes, ints, rows, _joint[plane]);
                    else
                        Combine<Multiplying>(table[plane], bytes, ints, rows, _joint[plane]);
                }

                if (logs)
                    sum += Exponentiate(allWeights + first, rows);
                sum += Normalise(allWeights + first, rows);
                for (int plane = 0; plane < _planes; plane++)
                    Count(_joint[plane], bytes, ints, rows, counts[plane]);
            }
        }

        return sum;
    }

    /// <summary>
    /// Works out each row's joint probability with the classes of one plane. It takes four rows at a time, so that the
    /// processor can overlap their multiplications.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Combine<T>(Vector<double>* table, byte* bytes, int* ints, int rows, Vector<double>* joint)
        where T : struct, ICombination
    {
        int byteFields = _layout.ByteFields,
            fields = _layout.Fields;
        fixed (int* offsets = _layout.SlotOffsets)
        {
            for (int row = 0; row < rows; row += 4)
            {
                Vector<double> a = T.Neutral,
                    b = a,
                    c = a,
                    d = a;
                byte* code = bytes + row;
                for (int field = 0; field < byteFields; field++, code += TileRows)
                {
                    var slots = table + (uint)offsets[field];
                    a = T.Of(a, slots[code[0]]);
                    b = T.Of(b, slots[code[1]]);
                    c = T.Of(c, slots[code[2]]);
                    d = T.Of(d, slots[code[3]]);
                }

                int* intCode = ints + row;
                for (int field = byteFields; field < fields; field++, intCode += TileRows)
                {
                    var slots = table + (uint)offsets[field];
                    a = T.Of(a, slots[intCode[0]]);
                    b = T.Of(b, slots[intCode[1]]);
                    c = T.Of(c, slots[intCode[2]]);
                    d = T.Of(d, slots[intCode[3]]);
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
        for (int row = 0; row < rows; row++)
        {
            double greatest = double.MinValue;
            for (int l = 0; l < _classes; l++)
                greatest = Math.Max(greatest, _joint[row, l]);
            for (int l = 0; l < _classes; l++)
                _joint[row, l] = _joint[row, l] - greatest is var below && below > -100 ? Math.Exp(below) : 0;
            sum += weights[row] * greatest;
        }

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
                double* joint = (double*)_joint[l / Vector<double>.Count] + (l % Vector<double>.Count);
                for (int row = 0; row < rows; row++)
                    factors[row] += joint[row * Vector<double>.Count];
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

    /// <summary>Adds each row's share in the classes of one plane to the counts of the row's slots.</summary>
    [MethodImpl(Hot.Loop)]
    private void Count(Vector<double>* joint, byte* bytes, int* ints, int rows, Vector<double>* counts)
    {
        int byteFields = _layout.ByteFields,
            fields = _layout.Fields;
        fixed (int* offsets = _layout.SlotOffsets)
        fixed (double* factors = _factors)
        {
            for (int row = 0; row < rows; row += 2)
            {
                Vector<double> a = joint[row] * factors[row],
                    b = joint[row + 1] * factors[row + 1];
                byte* code = bytes + row;
                for (int field = 0; field < byteFields; field++, code += TileRows)
                {
                    var slots = counts + (uint)offsets[field];
                    slots[code[0]] += a;
                    slots[code[1]] += b;
                }

                int* intCode = ints + row;
                for (int field = byteFields; field < fields; field++, intCode += TileRows)
                {
                    var slots = counts + (uint)offsets[field];
                    slots[intCode[0]] += a;
                    slots[intCode[1]] += b;
                }
            }
        }
    }

    /// <summary>How the factors of a row combine: probabilities multiply, and logarithms add.</summary>
    private interface ICombination
    {
        static abstract Vector<double> Neutral { get; }

        static abstract Vector<double> Of(Vector<double> left, Vector<double> right);
    }

    private readonly struct Multiplying : ICombination
    {
        public static Vector<double> Neutral => Vector<double>.One;

        public static Vector<double> Of(Vector<double> left, Vector<double> right) => left * right;
    }

    private readonly struct Adding : ICombination
    {
        public static Vector<double> Neutral => Vector<double>.Zero;

        public static Vector<double> Of(Vector<double> left, Vector<double> right) => left + right;
    }
}
