// Prints examples/holiday-survey.csv: 700 invented people who differ by degree in three tastes, and form no groups.
// Each statement follows one taste, with a slope that is negative if it is worded the other way round.
var random = new Random(5);
string[] agreement = ["Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree", "Strongly agree"];
(string Statement, int Taste, double Slope)[] statements =
[
    ("I want to be outdoors all day", 0, 1.3),
    ("A holiday needs a long hike", 0, 1.1),
    ("I like to try a new sport", 0, 0.9),
    ("I am happiest on a sun lounger", 0, -0.9),
    ("I pay more for a fine hotel", 1, 1.2),
    ("Good restaurants matter to me", 1, 1.0),
    ("I always look for the lowest price", 1, -0.9),
    ("I would never sleep in a tent", 1, 0.7),
    ("I book months ahead", 2, 1.1),
    ("I plan every day of a trip", 2, 0.9),
    ("I go where the day takes me", 2, -0.8),
];

double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
void Print(IEnumerable<string> cells) => Console.Write(string.Join(',', cells) + "\n");

Print(statements.Select(one => one.Statement));
for (int row = 0; row < 700; row++)
{
    double[] tastes = [Normal(), Normal(), Normal()];
    var leanings = statements.Select(one => (one.Slope * tastes[one.Taste]) + (0.8 * Normal()));
    Print(leanings.Select(leaning => agreement[Math.Clamp((int)Math.Round(2 + leaning), 0, 4)]));
}
