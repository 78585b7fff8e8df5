namespace MLNet.KScc.Engine.Dependence;

/// <summary>Pearson's correlation of pairs of numbers that are added one by one.</summary>
internal struct Correlation
{
    private double _count;
    private double _meanX;
    private double _meanY;
    private double _squaresX;
    private double _squaresY;
    private double _products;

    /// <summary>The correlation, or 0 if either number is constant.</summary>
    public readonly double Value => _squaresX * _squaresY > 0 ? _products / Math.Sqrt(_squaresX * _squaresY) : 0;

    /// <summary>Adds a pair by Welford's method, which stays exact for large numbers that vary little.</summary>
    public void Add(double x, double y, double weight = 1)
    {
        double stepX = x - _meanX,
            stepY = y - _meanY;
        _count += weight;
        _meanX += weight * stepX / _count;
        _meanY += weight * stepY / _count;
        _squaresX += weight * stepX * (x - _meanX);
        _squaresY += weight * stepY * (y - _meanY);
        _products += weight * stepX * (y - _meanY);
    }
}
