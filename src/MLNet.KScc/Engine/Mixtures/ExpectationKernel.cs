using System.Numerics;

namespace MLNet.KScc.Engine;

/// <summary>
/// One thread's part of the E step, with classes in the vector's lanes. Tables hold a plane of all slots for each
/// vector of classes. Every sum runs in the order of rows or of classes, so the vector's width changes no result.
/// </summary>
internal sealed unsafe class ExpectationKernel
{
    private const int TileRows = RowBlock.TileRows;

    /// <summary>A row less likely than this may have lost digits.</summary>
    private const double LeastLikelihood = 1e-200;

    private const double LeastProduct = 1e-100;

    private readonly RowLayout _layout;
    private readonly int _classes;
    private readonly int _planes;

    /// <summary>A tile's joint probabilities: for each plane, every row.</summary>
    private readonly Planes _joint;
    private readonly double[] _factors = new double[TileRows];

    public ExpectationKernel(RowLayout layout, int classes)
    {
        (_layout, _classes) = (layout, classes);
        _joint = new Planes(TileRows, classes);
        _planes = _joint.Count;
    }

    /// <summary>Shares a block's rows among the classes, and adds them to <paramref name="counts"/>.</summary>
    /// <param name="block">The rows.</param>
    /// <param name="table">Each slot's probability in each class.</param>
    /// <param name="logs">Whether the table holds their logarithms, which is slower but cannot underflow.</param>
    /// <param name="counts">By slot and class.</param>
    /// <returns>The rows' log-likelihood, or NaN if it needs logarithms.</returns>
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

    /// <summary>Each row's probability in one plane's classes. Four rows at a time keep the processor's units busy.</summary>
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

                int* wide = ints + row;
                for (int field = byteFields; field < fields; field++, wide += TileRows)
                {
                    var slots = table + (uint)offsets[field];
                    a = T.Of(a, slots[wide[0]]);
                    b = T.Of(b, slots[wide[1]]);
                    c = T.Of(c, slots[wide[2]]);
                    d = T.Of(d, slots[wide[3]]);
                }

                joint[row] = a;
                joint[row + 1] = b;
                joint[row + 2] = c;
                joint[row + 3] = d;
            }
        }
    }

    /// <summary>Turns logarithms into probabilities relative to each row's greatest, and sums what that takes out.</summary>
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

    /// <summary>Finds the factor that makes each row's probabilities add up to its weight.</summary>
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

            // Rows of weight 1 share a logarithm.
            double sum = 0,
                product = 1;
            for (int row = 0; row < rows; row++)
            {
                double likelihood = factors[row];
                if (!(likelihood >= LeastLikelihood))
                    return double.NaN;
                factors[row] = weights[row] / likelihood;
                if (weights[row] != 1)
                    sum += weights[row] * Math.Log(likelihood);
                else if ((product *= likelihood) is < LeastProduct or > 1 / LeastProduct)
                    (sum, product) = (sum + Math.Log(product), 1);
            }

            return sum + Math.Log(product);
        }
    }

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

                int* wide = ints + row;
                for (int field = byteFields; field < fields; field++, wide += TileRows)
                {
                    var slots = counts + (uint)offsets[field];
                    slots[wide[0]] += a;
                    slots[wide[1]] += b;
                }
            }
        }
    }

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
