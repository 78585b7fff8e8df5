using MLNet.KScc.Data;
using MLNet.KScc.Featurizing;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;

namespace MLNet.KScc.Monitoring;

/// <summary>
/// Each cluster's share of one category, or of one range of numbers, in an old model and in a new one. Both arrays are
/// indexed by cluster, and <c>Words</c> names the category.
/// </summary>
internal sealed record SharePair(string Words, double[] Old, double[] New);

/// <summary>
/// Lines up one column of an old and a new model, so that their clusters can be compared. Categories are matched by
/// their text, ignoring case. A numeric column is divided at cut points (cuts) into ranges (grades), such as "10 to
/// 20". Every fit chooses its own cuts, so grades are matched by their numeric bounds or by their rank. A code is the
/// index of a category or grade in one model.
/// </summary>
internal sealed class ColumnShares
{
    private readonly Side _old;
    private readonly Side _new;

    /// <summary>The upper ends of both models' grades, in rising order. The last is infinite.</summary>
    private readonly double[] _tops;

    /// <summary>The shares of the categories that are not grades of a number, such as the missing cell.</summary>
    private readonly SharePair[] _categories;

    public ColumnShares(ModelState previous, int previousColumn, ModelState fresh, int column)
    {
        // If only one of the models treats a blank as a category, leave blanks out of both models' shares.
        bool dropsBlanks = previous.Plan.Missing != fresh.Plan.Missing;
        _old = new Side(previous, previousColumn, dropsBlanks);
        _new = new Side(fresh, column, dropsBlanks);
        _tops =
        [
            .. _old
                .Grades.Union(_new.Grades)
                .SelectMany(grade => new[] { grade.Over, grade.UpTo })
                .Distinct()
                .Order()
                .Skip(1),
        ];
        Dictionary<string, int> before = _old.Categories(),
            after = _new.Categories();
        _categories =
        [
            .. from key in after.Keys.Union(before.Keys)
            let old = before.TryGetValue(key, out int was) ? was : -1
            let now = after.TryGetValue(key, out int code) ? code : -1
            select Pair(old, now),
        ];
    }

    /// <summary>
    /// Whether the two models' categories can be compared. They cannot if only one model divided the column into
    /// grades. Nor can they if two cuts of the old model are equal, which can happen because format versions before 3
    /// saved cuts with only six digits.
    /// </summary>
    public bool AreComparable =>
        _old.Grades.Length > 0 == _new.Grades.Length > 0 && _old.Grades.All(grade => grade.Over < grade.UpTo);

    private bool HaveSameCuts => _old.Grades.Concat(_new.Grades).All(grade => _tops.Count(grade.Holds) <= 1);

    /// <summary>The shares with the lowest grade of one model beside the lowest of the other, and so on.</summary>
    public IEnumerable<SharePair> ByRank() =>
        Enumerable
            .Range(0, Math.Max(_old.Grades.Length, _new.Grades.Length))
            .Select(rank => Pair(rank < _old.Grades.Length ? rank : -1, rank < _new.Grades.Length ? rank : -1))
            .Concat(_categories);

    /// <summary>
    /// The shares in each interval between neighbouring cuts of the two models together. A grade that spans several
    /// intervals has its share divided equally among them.
    /// </summary>
    public IEnumerable<SharePair> ByValue() =>
        _tops.Select(top => new SharePair("", _old.Spread(top, _tops), _new.Spread(top, _tops))).Concat(_categories);

    /// <summary>
    /// How far each share moved from the old cluster <paramref name="was"/> to the new cluster <paramref name="now"/>,
    /// with a phrase that describes the move.
    /// </summary>
    public IEnumerable<(double Size, string Words)> Moves(int was, int now)
    {
        (double, string) Move(SharePair pair) =>
            (
                Math.Abs(pair.New[now] - pair.Old[was]),
                Words(pair.Words, Wording.Percent(pair.Old[was]), Wording.Percent(pair.New[now]))
            );
        int Holding(Side side, double top) => Array.FindIndex(side.Grades, grade => grade.Holds(top));
        var grades = HaveSameCuts
            ? _tops
                .Select(top => (Old: Holding(_old, top), New: Holding(_new, top)))
                .Where(codes => codes != (-1, -1))
                .Select(codes => Move(Pair(codes.Old, codes.New)))
            : _old
                .Column.Grades.Concat(_new.Column.Grades)
                .Select(grade => grade.UpTo)
                .Where(double.IsFinite)
                .Select(cut => CertainMove(cut, was, now));
        return grades.Concat(_categories.Select(Move));
    }

    /// <summary>
    /// The smallest possible change, from the old cluster to the new one, in the share of values up to
    /// <paramref name="cut"/>. A model that has no cut there gives only lower and upper bounds for that share. Only the
    /// gap between the two models' bounds counts, so different cuts alone never look like a change.
    /// </summary>
    private (double, string) CertainMove(double cut, int was, int now)
    {
        var old = _old.UpTo(cut, was);
        var fresh = _new.UpTo(cut, now);
        bool rose = fresh.Least > old.Most;
        static string Bound((double Least, double Most) share, bool upper) =>
            (
                Wording.Percent(share.Least) == Wording.Percent(share.Most) ? ""
                : upper ? "at most "
                : "at least "
            ) + Wording.Percent(upper ? share.Most : share.Least);
        string range = _old.Column.Format.Bands?.WordsBelow(cut)
            ?? _new.Column.Format.Bands?.WordsBelow(cut)
            ?? $"up to {Grades.Format(cut)}";
        return (
            rose ? fresh.Least - old.Most : old.Least - fresh.Most,
            Words(range, Bound(old, upper: rose), Bound(fresh, upper: !rose))
        );
    }

    private string Words(string category, string from, string to) =>
        $"'{_new.Column.Name}: {category}' from {from} to {to}";

    /// <summary>
    /// The shares of one category, given its code in the old model and in the new one. The code is -1 in a model that
    /// lacks it.
    /// </summary>
    private SharePair Pair(int old, int now) =>
        new(now >= 0 ? _new.Column.Shown(now) : _old.Column.Shown(old), _old.Shares(old), _new.Shares(now));

    /// <summary>The column in one of the two models.</summary>
    private sealed class Side
    {
        private readonly double[][] _sharesByCluster;

        public Side(ModelState model, int j, bool dropsBlanks)
        {
            Column = model.Columns[j];

            // A latent class without rows has only its expected counts.
            _sharesByCluster =
            [
                .. from l in Enumerable.Range(0, model.Fitted.Clusters)
                let table = model.Fitted.Members.Sizes[l] > 0 ? model.Fitted.Members : model.Fitted.Basis
                let counts = table
                    .Categories(j, l)
                    .Select((count, code) => dropsBlanks && Column.Categories[code] == KeySlot.Missing ? 0 : count)
                    .ToArray()
                select Arrays.Shares(counts),
            ];

            Grades = [.. Column.Grades];
            if (Grades is [])
                return;
            Grades[0] = Grades[0] with { Over = double.NegativeInfinity };
            Grades[^1] = Grades[^1] with { UpTo = double.PositiveInfinity };
        }

        public NamedColumn Column { get; }

        /// <summary>
        /// The column's grades with the lowest and the highest end made infinite, so that two models differ only in
        /// their cuts.
        /// </summary>
        public Grade[] Grades { get; }

        /// <summary>The code of each category that is not a grade, by its text in upper case.</summary>
        public Dictionary<string, int> Categories()
        {
            Dictionary<string, int> codes = [];
            for (int code = Grades.Length; code < Column.Categories.Length; code++)
            {
                // A model that keeps cases apart may have both "Yes" and "yes".
                if (!codes.TryAdd(Column.Categories[code].ToUpperInvariant(), code))
                    codes["\0" + Column.Categories[code]] = code;
            }

            return codes;
        }

        /// <summary>Each cluster's share of a category, which is 0 for the code -1.</summary>
        public double[] Shares(int code) => Array.ConvertAll(_sharesByCluster, shares => code < 0 ? 0 : shares[code]);

        public double[] Spread(double top, double[] tops)
        {
            int code = Array.FindIndex(Grades, grade => grade.Holds(top));
            int stretches = code < 0 ? 1 : tops.Count(Grades[code].Holds);
            return Array.ConvertAll(Shares(code), share => share / stretches);
        }

        /// <summary>
        /// The least and the greatest share that a cluster can have of values up to a cut. The two are equal if this
        /// model has that cut.
        /// </summary>
        public (double Least, double Most) UpTo(double cut, int cluster)
        {
            int wholly = Column.Grades.Count(grade => grade.UpTo <= cut),
                partly = cut < Column.Grades[0].Over ? 0 : Grades.Count(grade => grade.Over < cut);
            return (_sharesByCluster[cluster].Take(wholly).Sum(), _sharesByCluster[cluster].Take(partly).Sum());
        }
    }
}
